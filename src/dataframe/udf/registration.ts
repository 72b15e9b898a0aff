import { type Session, needsJavaScript } from '../../session/session.js';
import { SparkError } from '../../errors/spark-error.js';
import type { UserFunction } from '../../syntax/user-function.js';
import { checkText } from '../arguments.js';
import { engineTypeOf } from '../types/convert.js';
import type { DataType } from '../types/data-types.js';
import { checkFunction } from './failure.js';
import {
  callable,
  scalarOf,
  type UdfOptions,
  wrappedFunctionOf,
  type UserDefinedFunction,
} from './functions.js';

/** Makes JavaScript functions callable from SQL. */
export class UDFRegistration {
  readonly #session: Session;

  /** @internal */
  constructor(session: Session) {
    this.#session = session;
  }

  /**
   * @param body What `udf`, `arrow_udf` or `udaf` gave, or else a function that `udf` would take.
   * @param returnType For a plain function only. The default is STRING.
   * @example spark.udf.register('shout', (text: string | null) => text?.toUpperCase(), 'string')
   */
  register<Values extends unknown[]>(
    name: string,
    body: (...values: Values) => unknown,
    returnType?: DataType | string,
    options?: UdfOptions,
  ): UserDefinedFunction {
    checkRegistration(this.#session, name, body);
    const user = this.#define(name, body as (...values: unknown[]) => unknown, returnType, options);
    this.#session.command((engine) => engine.registerFunction(user), { reach: 'session' });
    return callable(user);
  }

  #define(
    name: string,
    body: (...values: unknown[]) => unknown,
    returnType: DataType | string | undefined,
    options: UdfOptions | undefined,
  ): UserFunction {
    const defined = wrappedFunctionOf(body);
    if (!defined) {
      const type = engineTypeOf(returnType ?? 'string', this.#session.settings);
      return scalarOf(name, body, type, options ?? {});
    }
    if (returnType === undefined && options === undefined) return { ...defined, name };
    const message = `\`${name}\` has the type of its result already. Register it with no other, and no options.`;
    throw new SparkError('INVALID_ARGUMENT', message);
  }
}

export function checkRegistration(session: Session, name: unknown, body: unknown): void {
  if (session.address !== undefined) throw needsJavaScript('JavaScript functions');
  checkText("A function's name", name);
  checkFunction("A function's body", body);
}
