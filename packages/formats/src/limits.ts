// These limits are well above real use. A file past them is refused before it can exhaust the machine's memory.

export const MAX_COLUMNS = 4000;
/** The depth of nesting in Parquet's levels, where a list takes two. MongoDB allows 100. */
export const MAX_DEPTH = 64;
export const MAX_LINE_BYTES: number = 16 << 20;
/** MongoDB's largest document, of 16 MiB, takes more than that as JSON. */
export const MAX_DOCUMENT_BYTES: number = 32 << 20;
/** The depth of objects and lists in a JSON document, which is itself the first level. */
export const MAX_DOCUMENT_DEPTH = 200;
