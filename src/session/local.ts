/** The back end that is this process's engine. */
import type { Step } from './queue.js';
import type { Session } from './session.js';
import type { RunOptions } from '../physical/execution/options.js';
import type { Term } from '../syntax/expression.js';
import type { Relation } from '../syntax/relation.js';
import type { Statement } from '../syntax/statement.js';
import type { Settings } from '../settings/settings.js';
import { type Backend, type SqlRequest, treesOf, type Turn, type Work } from './backend.js';
import { LocalTurn } from './local-turn.js';

export class LocalBackend implements Backend {
  readonly runsJavaScript = true;
  readonly #session: Session;

  constructor(session: Session) {
    this.#session = session;
  }

  get settings(): Settings {
    return this.#session.settings;
  }

  get isStopped(): boolean {
    return this.#session.isStopped;
  }

  sibling(): Backend {
    return new LocalBackend(this.#session.sibling());
  }

  configure(key: string, text: string | undefined): void {
    this.#session.configure(key, text);
  }

  sql(request: SqlRequest): Step<Relation> {
    const { text, readParameters, frames, options } = request;
    const withFrames = async (statement: Statement) =>
      substitute(statement, await treesOf(request)) as Statement;
    const complete = frames?.size ? withFrames : undefined;
    return this.#session.sql(text, readParameters, { complete, options });
  }

  define(build: Work<Relation>): Step<Relation> {
    return this.#session.define((run) => build(new LocalTurn(run)));
  }

  command(work: Work<void>): Step<void> {
    return this.#session.command((run) => work(new LocalTurn(run)));
  }

  action<Input, Result>(
    input: Step<Input>,
    work: (input: Input, turn: Turn) => Result | Promise<Result>,
    options: RunOptions = {},
  ): Promise<Result> {
    return this.#session.action(input, (value, run) => {
      run.options = options;
      return work(value, new LocalTurn(run));
    });
  }

  stop(): Promise<void> {
    return this.#session.stop();
  }
}

/** Syntax is plain data, so this reaches a table's name wherever the grammar lets one stand. */
function substitute(part: unknown, trees: ReadonlyMap<string, Relation>): unknown {
  if (Array.isArray(part)) return part.map((item) => substitute(item, trees));
  if (part == null || Object.getPrototypeOf(part) !== Object.prototype) return part;
  const node = part as Relation | Term;
  if (node.kind === 'named' && node.name.length === 1) {
    const input = trees.get(node.name[0]);
    if (input) return { kind: 'alias', input, name: node.name[0], span: node.span };
  }
  return Object.fromEntries(
    Object.entries(node).map(([key, inner]) => [key, substitute(inner, trees)]),
  );
}
