import type { Parameters } from '../catalog/entries.js';
import { located, SparkError } from '../errors/spark-error.js';
import { parseStatement } from '../parser/parse.js';
import type { Relation } from '../plan/syntax/relation.js';
import type { Settings } from '../settings/settings.js';
import { withVariables } from '../settings/variables.js';
import { changeSettings, isSettingsCommand, runCommand } from './commands/index.js';
import { configured } from './configure.js';
import { Queue, type Step } from './queue.js';
import { SessionState } from './session-state.js';
import { StatementRun } from './statement-run.js';

type Work<Result> = (run: StatementRun) => Result | Promise<Result>;

/**
 * Gives a session's calls their order. Settings change at once, and each call keeps those of its
 * moment. All that touches the catalog waits for its turn in the queue.
 */
export class Session {
  #settings: Settings;
  #state: SessionState | undefined = new SessionState();
  readonly #initialSettings: Settings;
  readonly #queue = new Queue();

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#initialSettings = settings;
  }

  get settings(): Settings {
    return this.#settings;
  }

  get isStopped(): boolean {
    return this.#state === undefined;
  }

  /** Sets a setting, or resets it when `text` is `undefined`. */
  configure(key: string, text: string | undefined): void {
    this.#settings = configured(this.#settings, key, text);
  }

  /** Gives the tree of a query, or runs a command and gives its output. */
  sql(text: string, readParameters: () => Parameters): Step<Relation> {
    try {
      const parameters = readParameters();
      return this.#queue.addCommand(this.#inTurn(this.#prepare(text), parameters));
    } catch (error) {
      return this.#queue.addCommand(() => {
        throw error;
      });
    }
  }

  /** Builds the tree of a DataFrame, and binds its names. */
  define(build: Work<Relation>): Step<Relation> {
    return this.#queue.add(this.#inTurn(async (run) => run.bind(await build(run))));
  }

  /** Changes the catalog or the caches. The next action raises a failure that nobody awaited. */
  command(work: Work<void>): Step<void> {
    return this.#queue.addCommand(this.#inTurn(work));
  }

  /** Uses the result of an earlier step, after all that was called before. */
  action<Input, Result>(
    input: Step<Input>,
    work: (input: Input, run: StatementRun) => Result | Promise<Result>,
  ): Promise<Result> {
    const start = this.#inTurn((run) => run);
    return this.#queue.addAction(input, async (value) => work(value, await start()));
  }

  /** Lets earlier calls finish, and refuses later ones. */
  stop(): Promise<void> {
    this.#state = undefined;
    const drained = this.#queue.add(() => undefined);
    return this.#queue.addAction(drained, () => undefined);
  }

  #prepare(text: string): Work<Relation> {
    const statement = parseStatement(withVariables(text, this.#settings), this.#settings);
    if (statement.kind === 'query') return (run) => run.bind(statement.query);
    if (!isSettingsCommand(statement)) return (run) => runCommand(statement, run);
    const { settings, output } = located(statement.span, () =>
      changeSettings(statement, this.#settings, this.#initialSettings),
    );
    this.#settings = settings;
    return () => output;
  }

  /** Holds on to this moment's settings, for work that runs later. */
  #inTurn<Result>(work: Work<Result>, parameters?: Parameters): () => Result | Promise<Result> {
    const state = this.#state;
    const settings = this.#settings;
    return () => {
      if (state) return work(new StatementRun(state, settings, parameters));
      const message = 'This session was stopped. Make a new one with SparkSession.builder().';
      throw new SparkError('INVALID_QUERY', message);
    };
  }
}
