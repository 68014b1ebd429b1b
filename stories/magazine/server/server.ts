import type { Credentials, Session } from '../model'
import { articleRoutes } from './articles'
import { fieldsOf, findRoute, Refusal } from './routes'
import type { Routes } from './routes'
import { uploadRoutes } from './uploads'

export type Server = (request: Request) => Promise<Response>

const USERS = ['Ada', 'Grace']
const PASSWORD = 'tide'

/** A server with data of its own. It needs no socket, so a test can use it as `fetch`. */
export function createServer({ signedIn }: { signedIn?: Session } = {}): Server {
  const sessions = new Map<string, string>()
  if (signedIn) sessions.set(`Bearer ${signedIn.token}`, signedIn.user)
  let lastToken = 0

  const routes: Routes = {
    ...articleRoutes(),
    ...uploadRoutes(),

    'POST /session'(asked): Session {
      const given = fieldsOf<Credentials>(asked, 'user', 'password')
      const user = USERS.find((name) => name.toLowerCase() === given.user.trim().toLowerCase())
      if (!user || given.password !== PASSWORD) throw new Refusal(403, 'Wrong name or password.')
      const token = `${user}-${++lastToken}`
      sessions.set(`Bearer ${token}`, user)
      return { token, user }
    },

    'DELETE /session': ({ headers }) => void sessions.delete(headers.get('Authorization') ?? ''),
  }

  return async (request) => {
    const { method, headers } = request
    const { pathname, searchParams: search } = new URL(request.url)
    const body = new Uint8Array(await request.arrayBuffer())
    try {
      const token = headers.get('Authorization')
      const user = sessions.get(token ?? '')
      if (token && !user) throw new Refusal(401, 'Your session has ended.')
      const { handle, params } = findRoute(routes, method, pathname)
      const result = handle({ params, search, headers, body, user })
      return result instanceof Response ? result : Response.json(result ?? null)
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      return Response.json({ message: error.message }, { status: error.status })
    }
  }
}
