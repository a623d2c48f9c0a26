import { UsageError } from '@tripline/core';
import type { AnalysisContext } from '../context.ts';
import { withSession } from './open-session.ts';
import type { ResultReader } from './result.ts';
import type { Needs } from './sql-needs.ts';

export async function runQuery(context: AnalysisContext, sql: string, read: ResultReader): Promise<void> {
  const progress: { needs?: Needs; hasBegun?: boolean } = {};
  const attempt = (needs: () => Promise<Needs>): Promise<void> =>
    withSession(context, needs, async (session) => {
      const result = await session.query(sql);
      progress.hasBegun = true;
      await read(result);
    });
  try {
    await attempt(async () => (progress.needs = await (await import('./sql-needs.ts')).needsOfSql(sql)));
  } catch (error) {
    const { needs, hasBegun } = progress;
    const lacksColumn = error instanceof UsageError && /^Binder Error.*column/i.test(error.message);
    if (
      !needs ||
      hasBegun ||
      !lacksColumn ||
      !context.tables.some(({ name }) => needs(name)?.needsAll === false)
    )
      throw error;
    // DuckDB saw only some columns. With all of them it names the likely one, or finds one that few documents have.
    const widened =
      (maxRows?: number): Needs =>
      (table) => {
        const own = needs(table);
        return own && { ...own, needsAll: true, maxRows };
      };
    await withSession(
      context,
      () => Promise.resolve(widened(0)),
      (session) => session.query(sql),
    );
    await attempt(() => Promise.resolve(widened()));
  }
}
