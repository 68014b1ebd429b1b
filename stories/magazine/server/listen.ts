import { once } from 'node:events'
import * as http from 'node:http'
import type { AddressInfo } from 'node:net'
import { buffer } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { createServer } from './server'
import type { Server } from './server'

/**
 * Serves the magazine over HTTP, and resolves to its address. It keeps no process alive.
 *
 * Each `/magazine/<copy>/` has data of its own, so that viewers and tests do not meet. The viewer's
 * settings come as headers: `X-Fail` gives a 503, and `X-Latency` holds the answer for so many ms.
 */
export async function listen(): Promise<string> {
  const copies = new Map<string, Server>()

  async function answer(incoming: http.IncomingMessage): Promise<Response> {
    const { method, url = '' } = incoming
    const [, copy, path] = /^\/magazine\/([\w-]+)(\/.*)$/.exec(url) ?? []
    const body = new Uint8Array(await buffer(incoming))
    if (!copy) return Response.json({ message: 'Ask under /magazine/<copy>/.' }, { status: 404 })
    if (incoming.headers['x-fail']) {
      return Response.json({ message: 'The server is unavailable.' }, { status: 503 })
    }
    const server = copies.get(copy) ?? createServer()
    copies.set(copy, server)
    const headers = Object.entries(incoming.headers).map<[string, string]>(([name, value]) => [
      name,
      String(value),
    ])
    const init = { method, headers, body: body.length ? body : undefined }
    return server(new Request(`http://127.0.0.1${path}`, init))
  }

  const listener = http.createServer(async (incoming, outgoing) => {
    const response = await answer(incoming).catch((error) =>
      Response.json({ message: String(error) }, { status: 500 }),
    )
    await sleep(Number(incoming.headers['x-latency']) || 0)
    outgoing.writeHead(response.status, {
      ...Object.fromEntries(response.headers),
      'Cache-Control': 'no-store',
      'X-Content-Type-Options': 'nosniff',
    })
    outgoing.end(new Uint8Array(await response.arrayBuffer()))
  })
  await once(listener.listen(0, '127.0.0.1').unref(), 'listening')
  return `http://127.0.0.1:${(listener.address() as AddressInfo).port}`
}
