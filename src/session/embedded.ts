/** A session of this process's engine. */
import { parseInEnvironment } from '../analyzer/computed-names.js';
import { drawSeeds } from '../analyzer/seeds.js';
import type { Parameters } from '../catalog/entries.js';
import { internalError, located, SparkError } from '../errors/spark-error.js';
import { computesNames, parseStatement } from '../parser/parse.js';
import type { RunOptions } from '../physical/execution/options.js';
import type { Settings } from '../settings/settings.js';
import { withVariables } from '../settings/variables.js';
import type { Relation } from '../syntax/relation.js';
import type { Statement } from '../syntax/statement.js';
import {
  type Session,
  type CommandOptions,
  sessionStopped,
  type SqlRequest,
  treesOf,
} from './session.js';
import { executeImmediate } from './commands/execute-immediate.js';
import { reachOf, runCommand } from './commands/index.js';
import { isCommandOutput } from './commands/output.js';
import { changeSettings, isSettingsCommand, type SettingsCommand } from './commands/settings.js';
import { setsVariable } from './commands/variables.js';
import { configured } from './configure.js';
import { SessionState } from './session-state.js';
import { type CommandStep, type Query, StatementOrder, type Step } from './statement-order.js';
import { StatementRun } from './statement-run.js';
import type { StatementState } from './statement-state.js';
import { withFrames } from './template-frames.js';
import type { Script } from '../syntax/script.js';
import { runScript } from './scripting/interpreter.js';
import { ScriptSteps, type Transact } from './scripting/steps.js';

type RunWork<Result> = (run: StatementRun) => Result | Promise<Result>;

/** Settings change at once, and each call keeps those of its moment. */
export class EmbeddedSession implements Session {
  readonly address = undefined;
  #settings: Settings;
  #state: SessionState | undefined;
  readonly #initialSettings: Settings;
  readonly #order: StatementOrder;

  constructor(settings: Settings, state = new SessionState(), order = new StatementOrder()) {
    this.#settings = this.#initialSettings = settings;
    this.#state = state;
    this.#order = order;
  }

  get settings(): Settings {
    return this.#settings;
  }

  get isStopped(): boolean {
    return this.#state === undefined;
  }

  sibling(): EmbeddedSession {
    if (!this.#state) throw sessionStopped();
    const [state, order] = [new SessionState(this.#state), new StatementOrder(this.#order)];
    return new EmbeddedSession(this.#initialSettings, state, order);
  }

  configure(key: string, text: string | undefined): void {
    this.#settings = configured(this.#settings, key, text);
  }

  sql(request: SqlRequest): Step<Relation> {
    try {
      return this.#sql(request, request.readParameters());
    } catch (error) {
      return this.#order.command(() => {
        throw error;
      }, 'session');
    }
  }

  define(build: RunWork<Relation>): Step<Relation> {
    return this.#order.query(this.#query(async (run) => run.bind(await build(run))));
  }

  command<Result>(
    work: RunWork<Result>,
    { reach = 'siblings', ...options }: CommandOptions = {},
    parameters?: Parameters,
  ): CommandStep<Result> {
    const [state, settings] = [this.#state, this.#settings];
    return this.#order.command(() => {
      if (!state) throw sessionStopped();
      return state.transact(settings, (own) =>
        work(new StatementRun(own, { settings, parameters, options })),
      );
    }, reach);
  }

  action<Input, Result>(
    input: Step<Input>,
    work: (input: Input, run: StatementRun) => Result | Promise<Result>,
    options?: RunOptions,
  ): Promise<Result> {
    const use = async (run: StatementRun) => {
      const value = await input.result;
      return work(value, isCommandOutput(value) ? run.next({ options: undefined }) : run);
    };
    return this.#order.action(input, this.#query(use, options));
  }

  stop(): Promise<void> {
    this.#state = undefined;
    return this.#order.close(() => undefined);
  }

  #sql(request: SqlRequest, parameters: Parameters): Step<Relation> {
    const { frames, options } = request;
    const text = withVariables(request.text, this.#settings);
    const finish = async (statement: Statement, run: StatementRun) => {
      if (statement.kind === 'query') drawSeeds(statement);
      return this.#run(
        frames?.size ? withFrames(statement, await treesOf(request)) : statement,
        run,
      );
    };
    if (computesNames(text)) {
      const work = async (run: StatementRun) =>
        finish(await parseInEnvironment(text, run.environment), run);
      return this.command(work, options, parameters);
    }
    const statement = parseStatement(text, this.#settings, { parameters });
    if (statement.kind === 'script') return this.#script(statement, parameters, options);
    if (isSettingsCommand(statement))
      return this.command(this.#changeSettings(statement), { reach: 'settings' });
    const work = (run: StatementRun) => finish(statement, run);
    if (statement.kind === 'query')
      return this.#order.query(this.#query(work, options, parameters));
    return this.command(work, { ...options, reach: reachOf(statement) }, parameters);
  }

  #script(script: Script, parameters: Parameters, options?: RunOptions): Step<Relation> {
    const [state, settings] = [this.#state, this.#settings];
    const transact: Transact = (locals, work) => {
      if (!state || this.isStopped) throw sessionStopped();
      return state.transact(settings, (own) =>
        work(new StatementRun(own, { settings, parameters, options, locals })),
      );
    };
    return this.#order.command(
      () => runScript(script, new ScriptSteps(transact), options?.signal),
      'siblings',
    );
  }

  #run(statement: Statement, run: StatementRun): Relation | Promise<Relation> {
    if (statement.kind === 'script') throw internalError('A script cannot run as one statement.');
    if (statement.kind === 'query') return run.bind(statement.query);
    if (isSettingsCommand(statement)) return this.#changeSettings(statement)(run);
    if (statement.kind !== 'executeImmediate') return runCommand(statement, run);
    return executeImmediate(statement, run, (inner, innerRun) => this.#run(inner, innerRun));
  }

  /** Takes effect at once. Only when the command runs is it known whether the key names a variable. */
  #changeSettings(command: SettingsCommand): RunWork<Relation> {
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

  #query<Result>(
    work: RunWork<Result>,
    options?: RunOptions,
    parameters?: Parameters,
  ): Query<StatementState, Result> {
    const [state, settings] = [this.#state, this.#settings];
    return {
      begin() {
        if (!state) throw sessionStopped();
        return state.begin(settings);
      },
      async run(own) {
        try {
          return await work(new StatementRun(own, { settings, parameters, options }));
        } finally {
          own.end();
        }
      },
    };
  }
}
