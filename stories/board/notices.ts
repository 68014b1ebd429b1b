import type { Context } from './tide'

export function show(text: string, { set }: Context) {
  set(['notices', crypto.randomUUID()], text)
}

export function dismiss(id: string, { remove }: Context) {
  remove(['notices', id])
}
