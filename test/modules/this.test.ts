import { action } from 'tide-machine'
import { expect, test } from 'vitest'
import { rejection, setUp } from '../support/helpers'

const pass = (handler) => async (data, context) => handler(data, context)

test.each([
  ['without', []],
  ['under', [pass, pass]],
])('`this` is the module, %s middleware', async (_, middleware) => {
  const cart = {
    price: () => 5,
    total(count) {
      return count * this.price()
    },
    guarded: action({ concurrency: 'drop' }, async function (count) {
      return this.total(count)
    }),
  }
  const { tide } = setUp({ actions: { cart, lazy: async () => cart }, middleware })
  const names = ['cart.total', 'cart.guarded', 'cart.guarded', 'lazy.total']
  const outcomes = await Promise.allSettled(names.map((name) => tide.fire(name, 2)))
  expect(outcomes.map(({ value, reason }) => value ?? reason.reason)).toEqual([
    10,
    10,
    'dropped',
    10,
  ])
})

test('middleware sees a handler’s name and properties, and the very function if it needs no `this`', async () => {
  const seen = []
  const cart = {
    plain() {},
    own() {
      return this
    },
  }
  Object.assign(cart.own, { role: 'admin' })
  const { tide } = setUp({ actions: { cart }, middleware: [(one) => (seen.push(one), one)] })
  await Promise.all([tide.fire('cart.plain'), tide.fire('cart.own')])
  expect([seen[0] === cart.plain, seen[1].name, seen[1].role]).toEqual([true, 'own', 'admin'])
})

test('a class instance’s fields are actions, and its methods are told why they are none', async () => {
  class Cart {
    #price = 5
    total = (count) => count * this.price()
    price() {
      return this.#price
    }
  }
  const { tide } = setUp({ actions: { cart: new Cart() } })
  expect(await tide.fire('cart.total', 2)).toBe(10)
  const { code, message } = await rejection(tide.fire('cart.price'))
  expect([code, message]).toEqual(['unknown-action', expect.stringContaining("class's method")])
  expect((await rejection(tide.fire('cart.toString'))).message).toContain('Did you mean')
})
