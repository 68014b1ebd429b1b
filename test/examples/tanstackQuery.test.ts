import { QueryClient, QueryObserver } from '@tanstack/query-core'
import { expect, onTestFinished, test } from 'vitest'
import { createPayment } from '../../examples/tanstackQuery'
import { manual, setUp, tick } from '../support/helpers'

function withCartScreen() {
  const [reads, payments] = [manual(), manual()]
  const client = new QueryClient()
  const screen = new QueryObserver(client, { queryKey: ['cart'], queryFn: reads.handler })
  onTestFinished(screen.subscribe(() => {}))
  const payment = createPayment(client, { cart: reads.handler, pay: payments.handler })
  return { ...setUp({ actions: { payment } }), screen, reads: reads.runs, payments: payments.runs }
}

test('a flow shares the screen’s request, and the screen shows what the payment changed', async () => {
  const { tide, screen, reads, payments } = withCartScreen()
  const paid = tide.fire('payment.pay')
  reads[0].resolve({ total: 30 })
  await tick()
  expect([reads.length, payments[0].data]).toEqual([1, 30])
  payments[0].resolve()
  await tick()
  reads[1].resolve({ total: 0 })
  expect((await paid).value).toBe('paid')
  expect(screen.getCurrentResult().data).toEqual({ total: 0 })
})

test('cancelling the flow leaves the screen its request', async () => {
  const { tide, screen, reads, payments } = withCartScreen()
  tide.fire('payment.pay')
  tide.restart('payment')
  reads[0].resolve({ total: 30 })
  await tick()
  expect([screen.getCurrentResult().data, payments]).toEqual([{ total: 30 }, []])
})
