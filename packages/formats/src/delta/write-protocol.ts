// Which tables tripline may write to, and the protocol that its own need.
import type { Protocol } from './actions.ts';
import { parseSchema, type DeltaField, type DeltaType } from './schema.ts';
import type { Snapshot } from './snapshot.ts';

/** What each writer version below 7 adds to those before it. */
const LEGACY_FEATURES = [
  [],
  ['appendOnly', 'invariants'],
  ['checkConstraints'],
  ['changeDataFeed', 'generatedColumns'],
  ['columnMapping'],
  ['identityColumns'],
];

/** These ask nothing of a writer until a column or a property uses them, or ask only what tripline does. */
const TOLERATED = [...LEGACY_FEATURES.flat(), 'timestampNtz', 'vacuumProtocolCheck', 'variantType'];

const COLUMN_FEATURES: readonly (readonly [metadataKey: string, feature: string])[] = [
  ['delta.invariants', 'an invariant (invariants)'],
  ['delta.generationExpression', 'a generated column (generatedColumns)'],
  ['delta.identity.', 'an identity column (identityColumns)'],
  ['__CHAR_VARCHAR_TYPE_STRING', 'a limit on the length of text (CHAR or VARCHAR)'],
];

function fieldsIn(type: DeltaType): DeltaField[] {
  if (typeof type === 'string') return [];
  if (type.type === 'array') return fieldsIn(type.elementType);
  if (type.type === 'map') return [...fieldsIn(type.keyType), ...fieldsIn(type.valueType)];
  return type.fields.flatMap((field) => [field, ...fieldsIn(field.type)]);
}

export function isEnabled({ metadata }: Snapshot, property: string): boolean {
  return metadata.configuration[property]?.toLowerCase() === 'true';
}

/** Names a rule of the table that tripline would break by writing to it. Undefined if there is none. */
export function unkeptFeature({ protocol, metadata }: Snapshot): string | undefined {
  const { minReaderVersion, minWriterVersion, readerFeatures = [], writerFeatures = [] } = protocol;
  const { configuration, format, schemaString } = metadata;
  if (minReaderVersion > 3) return `reader version ${minReaderVersion}`;
  if (minWriterVersion > 7) return `writer version ${minWriterVersion}`;
  if (format.provider !== 'parquet') return `files of the format ${format.provider}`;
  const unknown = [...writerFeatures, ...readerFeatures].find((name) => !TOLERATED.includes(name));
  if (unknown === 'deletionVectors') return 'deletion vectors (deletionVectors)';
  if (unknown !== undefined) return `the feature ${unknown}`;
  if ((configuration['delta.columnMapping.mode'] ?? 'none') !== 'none')
    return 'column mapping (columnMapping)';
  const constraint = Object.keys(configuration).find((name) => name.startsWith('delta.constraints.'));
  if (constraint !== undefined) return `the CHECK constraint ${constraint} (checkConstraints)`;
  for (const field of fieldsIn(parseSchema(schemaString))) {
    const keys = Object.keys(field.metadata ?? {});
    const used = COLUMN_FEATURES.find(([prefix]) => keys.some((key) => key.startsWith(prefix)));
    if (used) return `${used[1]}, in "${field.name}"`;
  }
  return undefined;
}

/** The lowest protocol that has all that `current` has. Times with no zone need a feature. */
export function protocolFor(hasLocalTimes: boolean, current?: Protocol): Protocol {
  const protocol = current ?? { minReaderVersion: 1, minWriterVersion: 2 };
  if (!hasLocalTimes || protocol.writerFeatures?.includes('timestampNtz')) return protocol;
  const held = current
    ? (current.writerFeatures ?? LEGACY_FEATURES.slice(0, current.minWriterVersion).flat())
    : [];
  const read = protocol.readerFeatures ?? (protocol.minReaderVersion === 2 ? ['columnMapping'] : []);
  return {
    minReaderVersion: 3,
    minWriterVersion: 7,
    readerFeatures: [...read, 'timestampNtz'],
    writerFeatures: [...new Set([...held, ...read, 'timestampNtz'])],
  };
}
