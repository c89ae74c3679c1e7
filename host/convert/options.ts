import type { DecoratorEntry, SettingValue } from 'footlight/plugin-api';
import {
  describeSettingType,
  type Registered,
  type Registry,
  SettingError,
  SettingValues,
} from '../../registry/index.ts';
import { InputError } from '../usd/diagnostic.ts';

/** By `DECORATOR.NAME`. Text is read as the option's type. */
export type OptionValues = Readonly<Record<string, SettingValue>>;

/** A decorator with the values of its options. */
export interface ReadyDecorator extends Registered<DecoratorEntry> {
  readonly options: OptionValues;
}

/** The decorators in their order. What is given overrides the configuration, and that the defaults. */
export function prepareDecorators(registry: Registry<DecoratorEntry>, given: OptionValues): ReadyDecorator[] {
  const decorators = registry.entries();
  const known = decorators.flatMap(({ entry }) =>
    (entry.options ?? []).map((option) => ({ ...option, name: `${entry.name}.${option.name}` })),
  );
  const unknown = Object.keys(given).find((key) => !known.some(({ name }) => name === key));
  if (unknown !== undefined) {
    const lines = known.map((option) => `\n  ${option.name} (${describeSettingType(option)})`);
    throw new InputError({
      message: `no decorator has the option "${unknown}". The options are:${lines.join('')}`,
    });
  }

  return decorators.map((registered) => {
    const { name, options = [] } = registered.entry;
    const values = new SettingValues(name, options);
    try {
      for (const [key, value] of Object.entries(registry.overrideOf(registered).settings ?? {}))
        values.set(key, value);
      for (const { name: key } of options) {
        if (Object.hasOwn(given, `${name}.${key}`)) values.set(key, given[`${name}.${key}`]);
      }
    } catch (error) {
      throw error instanceof SettingError ? new InputError({ message: error.message }) : error;
    }
    return { ...registered, options: harden(values.record()) };
  });
}
