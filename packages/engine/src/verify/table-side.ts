import type { NamedType } from '@tripline/core';
import type { Scanner, ScanRange, ScanRequest } from '../scan/contract.ts';
import { planScan, runScan, type ScanContext } from '../scan/run-scan.ts';
import type { FileSpan, StoredValues } from './contract.ts';
import type { RecordSpill } from './record-spill.ts';
import { AT } from './records.ts';
import type { FoundRow, Search, TableRows, TableSinkSpec } from './table-sink.ts';

export interface TableReading extends ScanContext {
  openScanner(): Promise<Scanner>;
  readonly stored: StoredValues;
}

/** None for a store of documents. */
export async function readColumns(reading: TableReading): Promise<readonly NamedType[]> {
  if (reading.stored.conversions.isBson) return [];
  const scanner = await reading.openScanner();
  try {
    return (await planScan(scanner, {}, reading)).columns;
  } finally {
    await scanner.close();
  }
}

async function* scan(
  reading: TableReading,
  spec: TableSinkSpec,
): AsyncGenerator<TableRows & Pick<ScanRange, 'places'>> {
  const select = [
    ...spec.columns.map(({ name }) => name),
    ...(spec.loadColumn === undefined ? [] : [spec.loadColumn]),
  ];
  const request: ScanRequest = spec.conversions.isBson
    ? { wantsDocuments: true }
    : select.length > 0
      ? { select }
      : {};
  const scanner = await reading.openScanner();
  try {
    const plan = await planScan(scanner, request, reading);
    const places: ScanRange['places'][] = [];
    async function* ranges(): AsyncGenerator<ScanRange> {
      for await (const range of plan.ranges) {
        places.push(range.places);
        yield range;
      }
    }
    for await (const { result } of runScan<TableRows>({ ...plan, ranges: ranges() }, spec, reading))
      yield { ...result, places: places.shift() };
  } finally {
    await scanner.close();
  }
}

/** Makes a record of each of the table's rows. In a lake, a row's place in its file tells its load. */
export async function readTable(
  reading: TableReading,
  spec: TableSinkSpec,
  spill: RecordSpill,
): Promise<void> {
  const indexes = new Map(spec.loadIds.map((id, i) => [id, i]));
  const spans = new Map<string, FileSpan[]>();
  for (const span of reading.stored.spans ?? [])
    if (!spans.get(span.address)?.push(span)) spans.set(span.address, [span]);
  for await (const { records, places = [] } of scan(reading, spec)) {
    let at = 0;
    for (const { address, offset, rows } of places) {
      const own = spans.get(address)?.toSorted((a, b) => b.offset - a.offset) ?? [];
      for (let row = offset; row < offset + rows; row++, at += records[at + AT.length]) {
        while (own.length > 1 && own[own.length - 2].offset <= row) own.pop();
        if (own.length > 0) records[at + AT.load] = indexes.get(own[own.length - 1].loadId) ?? -1;
      }
    }
    spill.add(records);
  }
}

/** Reads the table again, for the values of a few rows. */
export async function searchTable(
  reading: TableReading,
  spec: TableSinkSpec,
  search: Search,
): Promise<FoundRow[]> {
  let kept: FoundRow[] = [];
  for await (const { found } of scan(reading, { ...spec, search })) {
    const ranked = [...kept, ...found].sort((a, b) => (b.like?.score ?? 0) - (a.like?.score ?? 0));
    const counts = new Map<string, number>();
    kept = ranked.filter(({ like, digest }) => {
      const name = like ? `sought ${like.sought}` : `shown ${digest}`;
      return (counts.set(name, (counts.get(name) ?? 0) + 1).get(name) ?? 0) <= search.sought.length + 1;
    });
  }
  return kept;
}
