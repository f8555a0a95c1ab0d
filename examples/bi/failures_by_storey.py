"""Count the failures on each storey with pandas: python3 failures_by_storey.py [SERVER]"""

import os
import sys
from urllib.parse import urlencode

import pandas as pd

server = sys.argv[1] if len(sys.argv) > 1 else "http://127.0.0.1:4000/"
token = os.environ.get("IFC_GRAPHQL_TOKEN")
query = urlencode({"template": "Surface 3D Geometry", "status": "FAIL"})

failing = pd.read_csv(
    f"{server.rstrip('/')}/tables/conformance.csv?{query}",
    storage_options={"Authorization": f"Bearer {token}"} if token else None,
    # Left to itself, pandas takes the storey "01" for a number and the name "N/A" for no name.
    dtype={"model": str, "globalId": str, "name": str, "storey": str},
    keep_default_na=False,
    na_values=[""],
)

counts = failing.fillna({"storey": "(none)"}).groupby(["storey", "reason"]).size()
print(counts.rename("elements").to_csv(), end="")
