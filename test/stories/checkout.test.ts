import { explore } from 'tide-machine/testing'
import { expect, test } from 'vitest'
import { BANK_CODE, createServer } from '../../stories/checkout/server'
import { createShopTide } from '../../stories/checkout/tide'

const TOTALS = { Sweden: 9300, Canada: 11_200 }

/** A shop, with the checks that hold whatever the user does. `before` runs with instant answers. */
async function shop({ clock, remote }, ...before) {
  const ledger = new Map()
  const server = createServer(ledger)
  const api = { ...server }
  const tide = createShopTide({ clock, api })
  const checkout = await tide.load('checkout')
  tide.set('address.postcode', '111 22')
  for (const type of before) await tide.fire(`checkout.${type}`)
  Object.assign(api, remote(server))

  const send = (type, data?) => () => tide.fire(`checkout.${type}`, data)
  function atRest() {
    const snapshot = checkout.getSnapshot()
    // The user is still looking at the bank's question.
    if (snapshot.matches('paying')) return
    const due = snapshot.matches('paid') ? [TOTALS[snapshot.context.address.country]] : []
    expect([...ledger.values()]).toEqual(due)
  }
  return { tide, checkout, send, atRest }
}

test('the customer is charged if and only if the order is paid, whatever they click', async () => {
  const { unreached } = await explore(
    async (tools) => {
      const { tide, send, atRest } = await shop(tools, 'reserve', 'submitAddress')
      const moves = {
        pay: send('pay', { card: '4242' }),
        back: send('back'),
        payWithCode: send('pay', { card: '3155' }),
        confirm: send('confirm', { code: BANK_CODE }),
      }
      return { tide, moves, atRest }
    },
    { depth: 3, failures: 1, runs: 600 },
  )
  expect(unreached.filter((state) => state.includes('pay'))).toEqual([])
})

test('the price is that of the address, however late the country changes', async () => {
  const { unreached } = await explore(
    async (tools) => {
      const { tide, checkout, send, atRest } = await shop(tools)
      function chooseCanada() {
        if (checkout.getSnapshot().can({ type: 'submitAddress' }))
          tide.set('address.country', 'Canada')
      }
      const steps = [
        send('reserve'),
        chooseCanada,
        send('submitAddress'),
        send('requote'),
        send('pay', { card: '4242' }),
      ]
      return { tide, steps, atRest }
    },
    { failures: 1, runs: 300 },
  )
  expect(unreached.filter((state) => !state.includes('paying'))).toEqual([])
})
