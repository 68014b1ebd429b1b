import type { Middleware } from 'tide-machine'

/** Puts `api` in each handler's context, so that a test can give the store another one. */
export const withApi =
  (api: object): Middleware =>
  (handler) =>
  (data, context) =>
    handler(data, Object.assign(context, { api }))
