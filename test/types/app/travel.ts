import { action } from 'tide-machine'
import type { Context } from './tide'

export async function book({ nights }: { nights: number }, { fire }: Context) {
  const loaded = await fire('todo.load', 'trips')
  return { nights, loaded }
}

export const pay = action({ retry: 1 }, (card: string, { fire }: Context) =>
  fire('light.dim', { level: card.length }),
)
