import type { Session } from '../session/session.js';
import { argumentOf, type Column, checkedColumn } from './column.js';
import { DataFrame } from './data-frame.js';
import { subqueriesBuilt } from './relations/references.js';
import { callTerm } from './terms.js';

/** `spark.tvf`: each method gives the rows of `SELECT * FROM name(…)`. On the right of a `lateralJoin`, its arguments may read the left. */
export class TableValuedFunctions {
  readonly #session: Session;

  /** @internal */
  constructor(session: Session) {
    this.#session = session;
  }

  explode(collection: Column): DataFrame {
    return this.#call('explode', [collection]);
  }

  explode_outer(collection: Column): DataFrame {
    return this.#call('explode_outer', [collection]);
  }

  posexplode(collection: Column): DataFrame {
    return this.#call('posexplode', [collection]);
  }

  posexplode_outer(collection: Column): DataFrame {
    return this.#call('posexplode_outer', [collection]);
  }

  inline(structs: Column): DataFrame {
    return this.#call('inline', [structs]);
  }

  inline_outer(structs: Column): DataFrame {
    return this.#call('inline_outer', [structs]);
  }

  variant_explode(variant: Column): DataFrame {
    return this.#call('variant_explode', [variant]);
  }

  variant_explode_outer(variant: Column): DataFrame {
    return this.#call('variant_explode_outer', [variant]);
  }

  json_tuple(json: Column, ...fields: Column[]): DataFrame {
    return this.#call('json_tuple', [json, ...fields]);
  }

  stack(count: Column, ...values: Column[]): DataFrame {
    return this.#call('stack', [count, ...values]);
  }

  sql_keywords(): DataFrame {
    return this.#call('sql_keywords', []);
  }

  #call(name: string, columns: readonly Column[]): DataFrame {
    for (const column of columns) checkedColumn(`An argument of ${name}`, column);
    const subqueries = subqueriesBuilt(this.#session);
    const definition = this.#session.define(async ({ settings }) => {
      await subqueries;
      const terms = columns.map((column) => argumentOf(column, settings));
      return { kind: 'function', call: callTerm(name, terms) };
    });
    return new DataFrame(this.#session, definition);
  }
}
