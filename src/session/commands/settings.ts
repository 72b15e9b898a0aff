/** SET, SET TIME ZONE and RESET. The next statement is parsed under the settings that they give. */
import { shownValue } from '../../errors/secrets.js';
import type { Relation } from '../../syntax/relation.js';
import type { ResetSetting, SetSetting, SetTimeZone, Statement } from '../../syntax/statement.js';
import { redactedValue } from '../../settings/redaction.js';
import { type Settings, settingsOf } from '../../settings/settings.js';
import { configured, settingText, TIME_ZONE_KEY } from '../configure.js';
import { noOutput, output } from './output.js';
import { zoneId } from './zone-id.js';

export type SettingsCommand = SetSetting | SetTimeZone | ResetSetting;

interface SettingsChange {
  readonly settings: Settings;
  readonly output: Relation;
}

const COLUMNS = ['key', 'value'];

export function isSettingsCommand(statement: Statement): statement is SettingsCommand {
  const { kind } = statement;
  return kind === 'set' || kind === 'setTimeZone' || kind === 'reset';
}

/** RESET goes back to `initial`, which is what the session's builder set. */
export function changeSettings(
  command: SettingsCommand,
  before: Settings,
  initial: Settings,
): SettingsChange {
  switch (command.kind) {
    case 'set':
      return set(command, before);
    case 'setTimeZone': {
      const value = command.zone ? zoneId(command.zone) : settingsOf().timeZone;
      return set({ kind: 'set', key: TIME_ZONE_KEY, value }, before);
    }
    case 'reset': {
      const { key } = command;
      const settings =
        key === undefined ? initial : configured(before, key, initial.values.get(key));
      return { settings, output: noOutput() };
    }
  }
}

function set({ key, value }: SetSetting, before: Settings): SettingsChange {
  if (key === undefined || value === undefined) {
    const keys = key === undefined ? [...before.values.keys()].sort() : [key];
    const rows = keys.map((listed) => [
      listed,
      redactedValue(listed, settingText(before, listed) ?? '<undefined>', before),
    ]);
    return { settings: before, output: output(COLUMNS, rows) };
  }
  // Hive's scripts write `SET hivevar:day = 1`, and then `${day}`.
  const settings = configured(before, key.replace(/^hivevar:/, ''), value);
  return { settings, output: output(COLUMNS, [[key, shownValue(key, value)]]) };
}
