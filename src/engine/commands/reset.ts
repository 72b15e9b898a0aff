import type { ResetSetting } from '../../plan/syntax/statement.js';
import type { Settings } from '../../settings/settings.js';
import { configured } from '../configure.js';
import { noOutput, type SettingsChange } from './output.js';

/** RESET goes back to what the session's builder set, where it set anything. */
export function reset({ key }: ResetSetting, before: Settings, initial: Settings): SettingsChange {
  const settings = key === undefined ? initial : configured(before, key, initial.values.get(key));
  return { settings, output: noOutput() };
}
