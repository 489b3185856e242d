"""Private: the 3-D pictures, and every use of pythreejs.

`engine` wraps pythreejs, `layers` holds the things that are drawn, and `views` puts layers together for a panel.
Lengths are in equatorial radii, in the frame that turns with the body.
"""
