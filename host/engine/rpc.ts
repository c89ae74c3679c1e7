/** How an engine and its shell call each other across a Worker or process boundary. */

import { type Endpoint, expose, transferHandlers, wrap } from 'comlink';
import { type Diagnostic, InputError } from '../usd/diagnostic.ts';
import type { Engine } from './engine.ts';
import type { EngineOptions } from './shell.ts';

type RemoteArea<Area> = {
  readonly [Name in keyof Area]: Area[Name] extends (...args: infer A) => infer R
    ? (...args: A) => Promise<Awaited<R>>
    : never;
};

/** An engine on the other side, where every method is asynchronous. */
export type RemoteEngine = { readonly [Area in keyof Engine]: RemoteArea<Engine[Area]> };

/** What the other side offers before it has an engine. */
export interface EngineStarter {
  /** Gives the memory that the watchdog looks at, where that can be shared. */
  start(options: EngineOptions, serverUrl?: string): Promise<Int32Array | undefined>;
}

/** What calls reject with when their engine has been ended, such as by the watchdog. */
export class EngineStopped extends Error {
  override readonly name = 'EngineStopped';
}

/** A channel to the current engine. When one engine has been replaced, the same proxy leads to the next. */
export interface EngineLink {
  readonly engine: RemoteEngine & EngineStarter;
  /** Takes a message from the engine. */
  receive(message: unknown): void;
  /** Rejects the calls that wait for an answer. */
  abandon(reason: string): void;
}

type Send = (message: unknown, transfer: Transferable[]) => void;

interface SentError {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  readonly diagnostic?: Diagnostic;
}

const comlinkThrow = transferHandlers.get('throw');

// Comlink's own would lose an `InputError`, and cannot rebuild an error after lockdown.
transferHandlers.set('throw', {
  canHandle: (value): value is unknown => comlinkThrow?.canHandle(value) ?? false,
  serialize(thrown): [SentError, []] {
    const { value } = thrown as { value: unknown };
    const { name, message, stack } = value instanceof Error ? value : new Error(String(value));
    return [
      { name, message, stack, diagnostic: value instanceof InputError ? value.diagnostic : undefined },
      [],
    ];
  },
  deserialize({ name, message, stack, diagnostic }: SentError) {
    if (diagnostic) throw new InputError(diagnostic);
    if (name === 'EngineStopped') throw new EngineStopped(message);
    throw Object.defineProperties(new Error(message), { name: { value: name }, stack: { value: stack } });
  },
});

/** An endpoint for comlink over any way of sending messages. Pass what arrives to `receive`. */
export function createEndpoint(send: Send): Endpoint & { receive(message: unknown): void } {
  const listeners = new Set<unknown>();
  return {
    postMessage: (message, transfer = []) => send(message, transfer),
    addEventListener: (_type, listener) => void listeners.add(listener),
    removeEventListener: (_type, listener) => void listeners.delete(listener),
    receive(data) {
      for (const listener of listeners) (listener as (event: { data: unknown }) => void)({ data });
    },
  };
}

/** The shell's side. The engine can call the functions of `offered`. */
export function linkToEngine(send: Send, offered: object): EngineLink {
  const waiting = new Set<string | undefined>();
  const endpoint = createEndpoint((message, transfer) => {
    const { id, type } = message as { id?: string; type?: string };
    send(message, transfer);
    if (type === 'APPLY') waiting.add(id);
  });
  const receive = (message: unknown): void => {
    waiting.delete((message as { id?: string }).id);
    endpoint.receive(message);
  };
  expose(offered, endpoint);
  return {
    engine: wrap(endpoint) as unknown as EngineLink['engine'],
    receive,
    abandon(message) {
      const value: SentError = { name: 'EngineStopped', message };
      for (const id of waiting) receive({ id, type: 'HANDLER', name: 'throw', value });
    },
  };
}
