/** Options of the commands that open a scene at a time, or look at it through a viewport's filters. */

import { InvalidArgumentError, Option } from 'commander';

/** Text by the name of an entry, then of its setting. */
export type SettingTexts = Readonly<Record<string, Readonly<Record<string, string>>>>;

/** The parser of a repeated `ENTRY.NAME=VALUE`. An entry's name may have dots of its own. */
function collectSetting(text: string, before: SettingTexts = {}): SettingTexts {
  const [, entry, name, value] = /^([^=]+)\.([^.=]+)=(.*)$/s.exec(text) ?? [];
  if (!entry)
    throw new InvalidArgumentError('It must be ENTRY.NAME=VALUE, such as footlight.purposes.guide=true.');
  return { ...before, [entry]: { ...(Object.hasOwn(before, entry) && before[entry]), [name]: value } };
}

export function settingOption(): Option {
  return new Option(
    '--set <entry.name=value>',
    'set a setting of a filter, producer or renderer (may be repeated)',
  ).argParser(collectSetting);
}

export function timeOption(description = "the time code (default: the scene's first)"): Option {
  return new Option('--time <time>', description).argParser((text) => {
    if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
    throw new InvalidArgumentError('It must be a number.');
  });
}
