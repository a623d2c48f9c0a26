"""A Parquet file into a new PostgreSQL table, by Arrow's ADBC driver or by DuckDB's extension.

usage: BENCH_URI=postgres://host/db into_postgres.py adbc|duckdb TABLE FILE

Each imports its own libraries, so that neither is timed with the other's.
"""
import os
import sys
from pathlib import Path


def by_adbc(uri, table, file):
    import pyarrow as pa
    import pyarrow.parquet as pq
    from adbc_driver_postgresql import dbapi

    source = pq.ParquetFile(file)
    batches = pa.RecordBatchReader.from_batches(source.schema_arrow, source.iter_batches())
    with dbapi.connect(uri) as connection:
        with connection.cursor() as cursor:
            cursor.adbc_ingest(table, batches, mode="create")
        connection.commit()


def by_duckdb(uri, table, file):
    import duckdb
    import duckdb_extension_postgres_scanner as package

    database = duckdb.connect(config={"autoinstall_known_extensions": False})
    database.load_extension(str(next(Path(package.__path__[0]).rglob("*.duckdb_extension"))))
    database.execute(f"attach '{uri}' as server (type postgres)")
    database.execute(f"create table server.{table} as from read_parquet(?, hive_partitioning = false)", [file])


if __name__ == "__main__":
    driver, table, file = sys.argv[1:]
    {"adbc": by_adbc, "duckdb": by_duckdb}[driver](os.environ["BENCH_URI"], table, file)
