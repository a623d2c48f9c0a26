"""A table to a ZSTD Parquet file: MongoDB's by PyMongoArrow, or PostgreSQL's by DuckDB's extension.

usage: BENCH_URI=ADDRESS to_parquet.py pymongoarrow|duckdb TABLE FILE

Each imports its own libraries, so that neither is timed with the other's.
"""
import os
import sys
from pathlib import Path


def by_pymongoarrow(uri, table, file):
    from pyarrow import parquet
    from pymongo import MongoClient
    from pymongoarrow.api import find_arrow_all

    with MongoClient(uri) as client:
        rows = find_arrow_all(client.get_default_database()[table], {})
    parquet.write_table(rows, file, compression="zstd")


def by_duckdb(uri, table, file):
    import duckdb
    import duckdb_extension_postgres_scanner as package

    database = duckdb.connect(config={"autoinstall_known_extensions": False})
    database.load_extension(str(next(Path(package.__path__[0]).rglob("*.duckdb_extension"))))
    database.execute(f"attach '{uri}' as server (type postgres, read_only)")
    database.sql(f"select columns(name -> name != '_load_id') from server.{table}").write_parquet(file, compression="zstd")


if __name__ == "__main__":
    reader, table, file = sys.argv[1:]
    {"pymongoarrow": by_pymongoarrow, "duckdb": by_duckdb}[reader](os.environ["BENCH_URI"], table, file)
