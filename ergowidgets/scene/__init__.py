"""Private: the 3-D pictures, and every use of pythreejs."""
