import type { Session } from '../../session/session.js';
import { engineSchemaOf } from '../types/convert.js';
import type { StructType } from '../types/data-types.js';
import { tableFunction } from './definitions.js';
import { checkRegistration } from './registration.js';

/** Makes JavaScript functions that give rows callable in FROM. */
export class UDTFRegistration {
  readonly #session: Session;

  /** @internal */
  constructor(session: Session) {
    this.#session = session;
  }

  /**
   * @param body Gives the rows for one row's arguments, each as an array or an object.
   * @example spark.udtf.register('words', (text: string) => text.split(' ').map((it) => [it]), 'word STRING')
   */
  register<Values extends unknown[]>(
    name: string,
    body: (...values: Values) => Iterable<object>,
    schema: StructType | string,
  ): void {
    const session = this.#session;
    checkRegistration(session, name, body);
    const columns = engineSchemaOf(schema, session.settings);
    const rowsOf = body as (...values: unknown[]) => Iterable<object>;
    const user = tableFunction(name, rowsOf, columns, session.settings);
    session.command((engine) => engine.registerFunction(user), { reach: 'session' });
  }
}
