import { check } from '../../checks'
import { isPlainObject } from '../../state/entries'
import { copy } from './copy'
import type { Fetches } from './fetch'
import type { Network } from './network'

type AnyFunction = (...args: never[]) => unknown

type Requesting<Serve> = Serve extends (...args: infer Args) => infer Result
  ? (...args: Args) => Promise<Awaited<Result>>
  : never

type RemoteMember<Member> = Member extends AnyFunction
  ? Requesting<Member>
  : Member extends Iterable<unknown> | PromiseLike<unknown> | Date | RegExp
    ? Member
    : Member extends object
      ? { [Name in keyof Member]: RemoteMember<Member[Name]> }
      : Member

/** What `remote` makes of a server: each function returns a promise. */
export type Remote<Server> = Server extends (...args: infer Args) => infer Result
  ? [Args, Awaited<Result>] extends [[Request], Response]
    ? (input: RequestInfo | URL, init?: RequestInit) => Promise<Response>
    : Requesting<Server>
  : { [Name in keyof Server]: RemoteMember<Server[Name]> }

type Serve = (...args: unknown[]) => unknown

/** By shape, because a test with a DOM has two kinds of them. */
function isSignal(value: unknown): value is AbortSignal {
  return typeof value === 'object' && !!value && 'aborted' in value && 'throwIfAborted' in value
}

/** An argument that is a signal, or that holds one, as options and a Request do. */
function signalIn(values: unknown[], depth = 3): AbortSignal | undefined {
  if (!values.length) return undefined
  const inner = (value: unknown): unknown[] =>
    isPlainObject(value) ? Object.values(value) : [(value as { signal?: unknown } | null)?.signal]
  const objects = values.filter((value) => typeof value === 'object')
  return objects.find(isSignal) ?? (depth ? signalIn(objects.flatMap(inner), depth - 1) : undefined)
}

function isWorthTelling(arg: unknown): boolean {
  return !isSignal(arg) && !(isPlainObject(arg) && Object.keys(arg).join() === 'signal')
}

function send(network: Network, name: string, serve: Serve, given: unknown[]): Promise<unknown> {
  const args = given.map(copy)
  return network.send({
    name,
    signal: signalIn(args),
    // A copy of its own, so that the story shows what was sent whatever the server does to it.
    serve: () => serve(...args.map(copy)),
    args: args.filter(isWorthTelling),
  })
}

/** Whether this is a group of methods, such as `users` in `api.users.get`. A collection is data. */
function isGroup(value: unknown, seen = new Set<unknown>()): value is object {
  if (Object.prototype.toString.call(value) !== '[object Object]' || seen.has(value)) return false
  const group = value as object
  if (Symbol.iterator in group) return false
  seen.add(group)
  return memberNames(group).some((name) => {
    const member: unknown = Reflect.get(group, name)
    return typeof member === 'function' || isGroup(member, seen)
  })
}

/** Own members and those of its classes. */
function memberNames(server: object | null): string[] {
  const parent: object | null = server && Object.getPrototypeOf(server)
  if (!server) return []
  const inherited = parent && Object.getPrototypeOf(parent) ? memberNames(parent) : []
  return [...Object.getOwnPropertyNames(server), ...inherited].filter((n) => n !== 'constructor')
}

function remoteObject(network: Network, server: object, prefix: string): object {
  const client = {}
  for (const name of new Set(memberNames(server))) {
    const request: Serve = (...args) =>
      send(network, prefix + name, Reflect.get(server, name).bind(server), args)
    // Read when used, so that what is no method shows the server's present value.
    function get(): unknown {
      const member: unknown = Reflect.get(server, name)
      if (typeof member === 'function') return request
      return isGroup(member) ? remoteObject(network, member, `${prefix}${name}.`) : member
    }
    Object.defineProperty(client, name, { get, enumerable: true, configurable: true })
  }
  return client
}

export function remote<Server extends object>(
  network: Network,
  fetches: Fetches,
  server: Server,
): Remote<Server> {
  check(Object(server) === server, 'The argument of remote', server, 'an object or a function')
  // `Remote` says what these two make.
  if (typeof server !== 'function') return remoteObject(network, server, '') as Remote<Server>
  const serve = server as Serve
  const asFetch = fetches.add(serve)
  const request: Serve = (...args) => {
    const fetched = asFetch(args)
    return fetched ? network.send(fetched) : send(network, serve.name || 'remote', serve, args)
  }
  return request as Remote<Server>
}
