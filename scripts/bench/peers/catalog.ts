import { join } from 'node:path';
import type { InputFile } from '../inputs.ts';
import { PEER_SCRIPTS } from '../paths.ts';
import type { Bench, Contender } from '../suite.ts';
import { jarFolder, pythonOf, type Needs } from './install.ts';

export interface Peer extends Needs {
  readonly id: string;
  readonly label: string;
  /** The pipeline whose work it does. */
  readonly job: 'yellow' | 'enriched' | 'boroughs' | 'copy into PostgreSQL';
  /** The script and its first arguments. The input's path follows. */
  readonly script: readonly string[];
  /** It takes minutes, so `--slow-repeats` applies. */
  readonly slow?: boolean;
}

const PYTHON = ['pandas<2.3', 'numpy<2', 'pyarrow', 'pymongoarrow', 'setuptools'];
const SPARK = [...PYTHON, 'pyspark==3.5.3'];

export const PEERS: readonly Peer[] = [
  { id: 'pymongoarrow', label: 'PyMongoArrow', job: 'yellow', script: ['mongo_arrow.py'], packages: PYTHON },
  {
    id: 'spark-connector',
    label: 'Spark connector',
    job: 'yellow',
    script: ['on_spark.py', 'connector'],
    packages: SPARK,
    java: true,
    // With what it depends on. Its POM gives a range for the driver, which would drift.
    jars: [
      'org.mongodb.spark:mongo-spark-connector_2.12:10.5.0',
      'org.mongodb:mongodb-driver-sync:5.1.4',
      'org.mongodb:mongodb-driver-core:5.1.4',
      'org.mongodb:bson:5.1.4',
      'org.mongodb:bson-record-codec:5.1.4',
    ],
  },
  {
    id: 'spark-pandas',
    label: 'Spark with toPandas',
    job: 'yellow',
    script: ['on_spark.py', 'pandas'],
    packages: SPARK,
    java: true,
    slow: true,
  },
  {
    id: 'spark',
    label: 'Spark',
    job: 'enriched',
    script: ['enriched_on_spark.py'],
    packages: SPARK,
    java: true,
  },
  {
    id: 'pandas',
    label: 'pandas with shapely',
    job: 'boroughs',
    script: ['boroughs_on_pandas.py'],
    packages: [...PYTHON, 'shapely>=2,<3'],
  },
  {
    id: 'adbc',
    label: 'ADBC',
    job: 'copy into PostgreSQL',
    script: ['into_postgres.py', 'adbc'],
    packages: [...PYTHON, 'adbc-driver-postgresql'],
  },
  {
    id: 'duckdb-postgres',
    label: "DuckDB's extension",
    job: 'copy into PostgreSQL',
    script: ['into_postgres.py', 'duckdb'],
    // An extension loads only into the version that it was built for.
    packages: ['duckdb==1.5.5', 'duckdb-extension-postgres-scanner==1.5.5'],
  },
];

export function peersFor({ options }: Bench, job: Peer['job']): Peer[] {
  return options.peers.filter((peer) => peer.job === job);
}

export function peerContender(bench: Bench, peer: Peer, input: InputFile, uri?: string): Contender {
  const { workDir, scratch, slowRepeats, peerRepeats } = bench.options;
  const [script, ...args] = peer.script;
  const python = pythonOf(workDir);
  return {
    id: peer.id,
    label: peer.label,
    role: 'peer',
    inputs: [input],
    repeats: peer.slow ? slowRepeats : peerRepeats,
    command: {
      argv: [python, join(PEER_SCRIPTS, script), ...args, input.path],
      env: {
        BENCH_URI: uri,
        BENCH_JARS: jarFolder(workDir),
        PYSPARK_PYTHON: python,
        // Unset, so that a Spark of the user's own is not taken for the pinned one.
        SPARK_HOME: undefined,
        SPARK_LOCAL_IP: '127.0.0.1',
        SPARK_LOCAL_DIRS: scratch,
      },
    },
  };
}
