"""Small made-up files, one in each format."""

import io
import json

import openpyxl
from support import tle_text

OMM = {
    "OBJECT_NAME": "TESTSAT",
    "EPOCH": "2024-04-09T12:00:00",
    "MEAN_MOTION": "15.5",
    "ECCENTRICITY": ".001",
    "INCLINATION": "51.6",
    "RA_OF_ASC_NODE": "40",
    "ARG_OF_PERICENTER": "90",
    "MEAN_ANOMALY": "10",
    "NORAD_CAT_ID": "90001",
}
_TAGS = "".join(f"<{key}>{value}</{key}>" for key, value in OMM.items())
ORBITS = {
    "tle": tle_text(),
    "json": json.dumps([OMM], indent=1),
    "csv": ",".join(OMM) + "\n" + ",".join(OMM.values()) + "\n",
    "kvn": "CCSDS_OMM_VERS = 2.0\nORIGINATOR =\nCOMMENT made up\n" + "".join(f"{k} = {v}\n" for k, v in OMM.items()),
    "xml": f'<ndm xmlns="urn:ccsds"><omm><body><segment><data><all>{_TAGS}</all></data></segment></body></omm></ndm>',
}
ELEMENTS = "Name,Perigee altitude (km),Apogee altitude (km),Inc [deg],RAAN\nProbe,500,2500,28.5,10\n"

ROWS = [
    ("Name", "Lat", "Lng", "alt[km]", "mask"),
    ("Côte Est", 45.5, -3.25, 1.25, 7.5),
    ("Cape", -34.0, 18.5, 0.02, 5.0),
]
_FEATURES = [
    {
        "type": "Feature",
        "geometry": {"type": "Point", "coordinates": [lon, lat, km * 1000]},
        "properties": {"name": name, "min_horizon": mask},
    }
    for name, lat, lon, km, mask in ROWS[1:]
]
_PLACEMARKS = "".join(
    f"<Placemark><name>{name}</name><ExtendedData><Data name='mask'><value>{mask}</value></Data></ExtendedData>"
    f"<Point><coordinates> {lon},{lat},{km * 1000} </coordinates></Point></Placemark>"
    for name, lat, lon, km, mask in ROWS[1:]
)
STATIONS = {
    "csv": "".join(",".join(map(str, row)) + "\n" for row in ROWS),
    "tsv": "".join("\t".join(map(str, row[::-1])) + "\n" for row in ROWS),
    "geojson": json.dumps({"type": "FeatureCollection", "features": _FEATURES}),
    "json": json.dumps({"sites": [dict(zip(ROWS[0], row, strict=True)) for row in ROWS[1:]]}),
    "kml": f'<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"><Folder>{_PLACEMARKS}</Folder></kml>',
}
HORIZONS = {
    "stk": "stk.v.4.3\nBEGIN AzElMask\nNumberOfPoints 2\nBEGIN AzElMaskData\n 0 1.5\n 180 4\nEND AzElMaskData\n",
    "full": "FullMask\nNumPoints\t2\nBegin AzElMaskData\n0\t1.5\t2\n-1\t10\n1.5\t900\n\n180\t4\t1\n4\t70\n",
    "gmat": "$ A comment\nAzimuthElevationAngles\n  0.0  1.5\n180.0  4.0\n",
    "headed": "Elevation (deg),Azimuth (deg)\n1.5,0\n4,180\n",
    "bare": "0;1,5\n180;4\n",
}


def workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes only"])
    sheet = book.create_sheet("Sites")
    for row in (["Our sites"], [], *ROWS):
        sheet.append(row)
    book.save(file)
    return file.getvalue()
