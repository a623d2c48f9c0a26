import { orient2d } from 'robust-predicates';
import type { Areas } from './definition.ts';

const MAX_GRID_SIDE = 1024;
/** Bounds the grid's memory. A long edge is listed in many rows, so areas with long edges get fewer rows. */
const MAX_ROW_ENTRIES = 8_000_000;

const OUTSIDE = -1;
/** A cell holds an area's index or one of these: its answer is not computed yet, or an edge may cross it. */
const NOT_COMPUTED = -2;
const CROSSED = -3;

/** Edge `i` is the four numbers x1, y1, x2, y2 at `ends[4 * i]`. The edges of one polygon are adjacent. */
interface Edges {
  readonly ends: Float64Array;
  readonly polygons: Int32Array;
}

function edgesOf({ polygons }: Areas): Edges {
  const count = polygons.flatMap(({ rings }) => rings).reduce((sum, ring) => sum + ring.length / 2 - 1, 0);
  const edges = { ends: new Float64Array(count * 4), polygons: new Int32Array(count) };
  let edge = 0;
  polygons.forEach(({ rings }, polygon) => {
    for (const ring of rings) {
      for (let at = 0; at + 2 < ring.length; at += 2) {
        for (let i = 0; i < 4; i++) edges.ends[edge * 4 + i] = ring[at + i];
        edges.polygons[edge++] = polygon;
      }
    }
  });
  return edges;
}

/** Cuts one coordinate's range into equal parts. A greater value is never in an earlier part, whatever the rounding. */
class Axis {
  readonly low: number = Infinity;
  readonly high: number = -Infinity;
  readonly #parts: number;
  readonly #scale: number;

  constructor(ends: Float64Array, first: number, parts: number) {
    for (let at = first; at < ends.length; at += 2) {
      this.low = Math.min(this.low, ends[at]);
      this.high = Math.max(this.high, ends[at]);
    }
    this.#parts = parts;
    this.#scale = parts / Math.max(this.high - this.low, 1e-6);
  }

  partOf(value: number): number {
    return Math.max(0, Math.min(this.#parts - 1, Math.floor((value - this.low) * this.#scale)));
  }

  valueAt(part: number): number {
    return this.low + part / this.#scale;
  }
}

/**
 * Point in polygon over a grid. All points of a cell that no edge crosses have one answer, which is worked out once.
 * Any other point casts a ray through the edges of its row, with exact arithmetic.
 */
export class AreaIndex {
  readonly #edges: Edges;
  readonly #areaOfPolygon: Int32Array;
  readonly #side: number;
  readonly #x: Axis;
  readonly #y: Axis;
  readonly #cells: Int8Array | Int32Array;
  /** The edges that reach into each row, in order. */
  readonly #rows: readonly Int32Array[];

  constructor(areas: Areas) {
    const { ends } = (this.#edges = edgesOf(areas));
    this.#areaOfPolygon = Int32Array.from(areas.polygons, ({ area }) => area);
    const side = (this.#side = sideFor(ends));
    this.#x = new Axis(ends, 0, side);
    this.#y = new Axis(ends, 1, side);
    // Points fall all over the grid, so it pays to keep it small enough for the processor's cache.
    const Cells = this.#areaOfPolygon.every((area) => area <= 127) ? Int8Array : Int32Array;
    this.#cells = new Cells(side * side).fill(NOT_COMPUTED);
    const rows = Array.from({ length: side }, (): number[] => []);
    for (let edge = 0; edge < ends.length / 4; edge++) this.#enter(edge, rows);
    this.#rows = rows.map((row) => Int32Array.from(row));
  }

  /** Writes the index of each point's area, or -1. A point with a NaN is outside every area. */
  findAll(xs: Float64Array, ys: Float64Array, count: number, areas: Int32Array): void {
    const [across, up, cells, side] = [this.#x, this.#y, this.#cells, this.#side];
    for (let i = 0; i < count; i++) {
      const x = xs[i];
      const y = ys[i];
      areas[i] = OUTSIDE;
      if (!(x >= across.low && x <= across.high && y >= up.low && y <= up.high)) continue;
      const row = up.partOf(y);
      const cell = row * side + across.partOf(x);
      const known = cells[cell];
      areas[i] = known >= OUTSIDE ? known : this.#castRay(x, y, this.#rows[row]);
      if (known === NOT_COMPUTED) cells[cell] = areas[i];
    }
  }

  /**
   * Lists an edge in the rows and cells that it may touch. The margins, half a row and a column, cover any rounding.
   */
  #enter(edge: number, rows: number[][]): void {
    const [x1, y1, x2, y2] = this.#edges.ends.subarray(edge * 4, edge * 4 + 4);
    const columnAt = (row: number, level: number): number => {
      const share = y1 === y2 ? level : Math.max(0, Math.min(1, (this.#y.valueAt(row) - y1) / (y2 - y1)));
      return this.#x.partOf(x1 + (x2 - x1) * share);
    };
    for (let row = this.#y.partOf(Math.min(y1, y2)); row <= this.#y.partOf(Math.max(y1, y2)); row++) {
      rows[row].push(edge);
      const [a, b] = [columnAt(row - 0.5, 0), columnAt(row + 1.5, 1)];
      const start = row * this.#side;
      this.#cells.fill(
        CROSSED,
        start + Math.max(0, Math.min(a, b) - 1),
        start + Math.min(this.#side, Math.max(a, b) + 2),
      );
    }
  }

  /**
   * Casts a ray eastwards. A point is in a polygon if the ray crosses its rings an odd number of times, or starts on
   * one.
   */
  #castRay(x: number, y: number, row: Int32Array): number {
    const { ends, polygons } = this.#edges;
    let polygon = -1;
    let isInside = false;
    for (let i = 0; i < row.length; i++) {
      const edge = row[i];
      if (polygons[edge] !== polygon) {
        if (isInside) break;
        polygon = polygons[edge];
      }
      const x1 = ends[edge * 4];
      const y1 = ends[edge * 4 + 1];
      const x2 = ends[edge * 4 + 2];
      const y2 = ends[edge * 4 + 3];
      if ((y1 < y && y2 < y) || (y1 > y && y2 > y) || (x1 < x && x2 < x)) continue;
      const isCrossing = y1 > y !== y2 > y;
      if (x1 > x && x2 > x) {
        if (isCrossing) isInside = !isInside;
        continue;
      }
      // This library's sign is negative for a point to the left of the edge.
      const turn = orient2d(x1, y1, x2, y2, x, y);
      if (turn === 0) return this.#areaOfPolygon[polygon];
      if (isCrossing && turn < 0 === y2 > y1) isInside = !isInside;
    }
    return isInside ? this.#areaOfPolygon[polygon] : OUTSIDE;
  }
}

function sideFor(ends: Float64Array): number {
  const { low, high } = new Axis(ends, 1, 1);
  let heights = 0;
  for (let at = 0; at < ends.length; at += 4)
    heights += Math.abs(ends[at + 3] - ends[at + 1]) / (high - low || 1);
  return Math.max(1, Math.min(MAX_GRID_SIDE, Math.floor(MAX_ROW_ENTRIES / heights)));
}

/** Cached by digest, since every task brings its own copy of the areas. */
const built = new Map<string, AreaIndex>();
const MAX_CACHED_INDEXES = 8;

export function areaIndexOf(areas: Areas): AreaIndex {
  const index = built.get(areas.digest) ?? new AreaIndex(areas);
  built.set(areas.digest, index);
  if (built.size > MAX_CACHED_INDEXES) built.delete([...built.keys()][0]);
  return index;
}
