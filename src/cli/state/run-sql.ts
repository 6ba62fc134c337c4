import type { Contents } from '../../engine/checkpoint/format.js';
import { SqlSession } from '../../sql/sql-session.js';
import { showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { CommandError, EXIT, usageError } from '../command-error.js';
import { stateViews, type StateView } from './state-views.js';

/** The rows that SQL gives over a checkpoint's state. */
export async function runSql(
  contents: Contents,
  sql: string,
  note: (message: string) => void,
): Promise<object[]> {
  if (sql.trim() === '') throw usageError('--sql needs a statement, such as "show tables".');
  const session = new SqlSession();
  const views = stateViews(contents).filter(({ name, rows, type }) => {
    try {
      session.createOrReplaceTempView(name, rows, type);
      return true;
    } catch (error) {
      if (!(error instanceof TwsError)) throw error;
      note(`There is no view ${showValue(name)}. ${error.message}`);
      return false;
    }
  });
  try {
    return await session.sql(sql);
  } catch (error) {
    if (!(error instanceof TwsError)) throw error;
    if (error.condition === 'DUCKDB_NOT_INSTALLED') throw new CommandError(EXIT.missingTool, error.message);
    throw usageError(`${error.message.trimEnd()}\n${viewsText(views, contents)}`);
  } finally {
    session.close();
  }
}

function viewsText(views: readonly StateView[], { operators }: Contents): string {
  if (views.length === 0) return 'The checkpoint has no state, so there are no views.';
  const lines = views.map(({ name, type, operatorId }) => {
    const owner = operators.length > 1 ? `, of operator ${operatorId} (${operators[operatorId]!.name})` : '';
    return `  ${name}${owner}: ${type.fields.map((field) => `${field.name} ${field.dataType.simpleString()}`).join(', ')}`;
  });
  return ['The views are:', ...lines].join('\n');
}
