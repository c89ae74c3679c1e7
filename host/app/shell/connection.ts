import type { Engine } from '../../engine/engine.ts';
import type { Topics } from '../../engine/topics.ts';
import type { ServerClient } from '../server-client.ts';

type Asynchronous<Area> = {
  readonly [Name in keyof Area]: Area[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

/** The engine from outside its Worker. */
export type RemoteEngine = { readonly [Area in keyof Engine]: Asynchronous<Engine[Area]> };

/** All that the app needs from outside. */
export interface Connection {
  /** Stays the same object when the engine restarts. */
  readonly engine: RemoteEngine;
  /** The latest state of a topic. A component or an effect that reads it follows it. */
  topic<Name extends keyof Topics>(name: Name): Topics[Name] | undefined;
  /** How often the engine has restarted. It is followed as a topic is. */
  restarts(): number;
  /** Absent in a page that embeds footlight. */
  readonly server?: ServerClient;
}
