import type { SetSetting } from '../../plan/syntax/statement.js';
import type { Settings } from '../../settings/settings.js';
import { configured, settingText } from '../configure.js';
import { type SettingsChange, textOutput } from './output.js';

export function set({ key, value }: SetSetting, before: Settings): SettingsChange {
  const settings =
    key === undefined || value === undefined ? before : configured(before, key, value);
  const keys = key === undefined ? [...settings.values.keys()].sort() : [key];
  const rows = keys.map((shown) => [shown, settingText(settings, shown) ?? '<undefined>']);
  return { settings, output: textOutput(['key', 'value'], rows) };
}
