import { parseInEnvironment } from '../analyzer/computed-names.js';
import { drawSeeds } from '../analyzer/seeds.js';
import type { Parameters } from '../catalog/entries.js';
import { located, SparkError } from '../errors/spark-error.js';
import { computesNames, parseStatement } from '../parser/parse.js';
import type { RunOptions } from '../physical/execution/options.js';
import type { Relation } from '../syntax/relation.js';
import type { Statement } from '../syntax/statement.js';
import type { Settings } from '../settings/settings.js';
import { withVariables } from '../settings/variables.js';
import { executeImmediate } from './commands/execute-immediate.js';
import { runCommand } from './commands/index.js';
import { changeSettings, isSettingsCommand, type SettingsCommand } from './commands/settings.js';
import { setsVariable } from './commands/variables.js';
import { configured } from './configure.js';
import { Queue, type Step } from './queue.js';
import { SessionState } from './session-state.js';
import { StatementRun } from './statement-run.js';

type Work<Result> = (run: StatementRun) => Result | Promise<Result>;

interface Extras {
  /** Finishes the parsed statement in its turn, for the DataFrames of a tagged template. */
  readonly complete?: (statement: Statement) => Promise<Statement>;
  /** For the queries that a command runs. */
  readonly options?: RunOptions;
}

/**
 * Gives a session's calls their order. Settings change at once, and each call keeps those of its
 * moment. All that touches the catalog waits for its turn in the queue.
 */
export class Session {
  #settings: Settings;
  #state: SessionState | undefined;
  readonly #initialSettings: Settings;
  readonly #queue: Queue;

  constructor(settings: Settings, state = new SessionState(), queue = new Queue()) {
    this.#settings = settings;
    this.#initialSettings = settings;
    this.#state = state;
    this.#queue = queue;
  }

  get settings(): Settings {
    return this.#settings;
  }

  get isStopped(): boolean {
    return this.#state === undefined;
  }

  /** A session with its own settings and temporary objects, which shares the rest with this one. */
  sibling(): Session {
    if (!this.#state) throw stopped();
    return new Session(
      this.#initialSettings,
      new SessionState(this.#state),
      new Queue(this.#queue),
    );
  }

  /** Sets a setting, or resets it when `text` is `undefined`. */
  configure(key: string, text: string | undefined): void {
    this.#settings = configured(this.#settings, key, text);
  }

  /** Gives the tree of a query, or runs a command and gives its output. */
  sql(text: string, readParameters: () => Parameters, extras: Extras = {}): Step<Relation> {
    try {
      const parameters = readParameters();
      const work = this.#prepare(withVariables(text, this.#settings), parameters, extras);
      return this.#queue.addCommand(this.#inTurn(work, parameters));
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
    const state = this.#state;
    const settings = this.#settings;
    return this.#queue.addAction(input, (value) =>
      takeTurn((run) => work(value, run), state, settings),
    );
  }

  /** Lets earlier calls finish, and refuses later ones. */
  stop(): Promise<void> {
    this.#state = undefined;
    const drained = this.#queue.add(() => undefined);
    return this.#queue.addAction(drained, () => undefined);
  }

  #prepare(text: string, parameters: Parameters, extras: Extras): Work<Relation> {
    const finish = async (statement: Statement, run: StatementRun) => {
      if (statement.kind === 'query') drawSeeds(statement);
      run.options = extras.options ?? run.options;
      return this.#run((await extras.complete?.(statement)) ?? statement, run);
    };
    if (computesNames(text)) {
      return async (run) => finish(await parseInEnvironment(text, run.environment), run);
    }
    const statement = parseStatement(text, this.#settings, { parameters });
    if (isSettingsCommand(statement)) return this.#changeSettings(statement);
    return (run) => finish(statement, run);
  }

  #run(statement: Statement, run: StatementRun): Relation | Promise<Relation> {
    if (statement.kind === 'query') return run.bind(statement.query);
    if (isSettingsCommand(statement)) return this.#changeSettings(statement)(run);
    if (statement.kind !== 'executeImmediate') return runCommand(statement, run);
    return executeImmediate(statement, run, (inner, innerRun) => this.#run(inner, innerRun));
  }

  /** Takes effect at once. Only in its turn is it known whether the key names a variable. */
  #changeSettings(command: SettingsCommand): Work<Relation> {
    const before = this.#settings;
    const { settings, output } = located(command.span, () =>
      changeSettings(command, before, this.#initialSettings),
    );
    this.#settings = settings;
    return (run) => {
      if (command.kind !== 'set' || !setsVariable(command, run)) return output;
      this.configure(command.key, before.values.get(command.key));
      const message = `${command.key} is a variable. Use SET VARIABLE.`;
      throw new SparkError('UNSUPPORTED_FEATURE.SET_VARIABLE_USING_SET', message);
    };
  }

  /** Holds on to this moment's settings, for work that runs later. */
  #inTurn<Result>(work: Work<Result>, parameters?: Parameters): () => Promise<Result> {
    const state = this.#state;
    const settings = this.#settings;
    return () => takeTurn(work, state, settings, parameters);
  }
}

function takeTurn<Result>(
  work: Work<Result>,
  state: SessionState | undefined,
  settings: Settings,
  parameters?: Parameters,
): Promise<Result> {
  if (!state) throw stopped();
  return state.inTurn(() => work(new StatementRun(state, settings, parameters)), settings);
}

export function stopped(): SparkError {
  const message = 'This session was stopped. Make a new one with SparkSession.builder().';
  return new SparkError('INVALID_QUERY', message);
}
