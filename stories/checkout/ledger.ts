import { createTide } from 'tide-machine'

const KEY = 'checkout-server'

// A real server outlives a reload of the page, so this one keeps its books in storage.
const state: Record<string, number> = JSON.parse(sessionStorage.getItem(KEY) ?? '{}')
const tide = createTide({ state })
tide.subscribe([], (charges) => sessionStorage.setItem(KEY, JSON.stringify(charges)))

/** The fake server's books: the amount charged for each order. */
export const ledger = {
  tide,
  has: (orderId: string) => tide.get([orderId]) !== undefined,
  chargeOnce(orderId: string, amount: number): number {
    const charged = tide.get([orderId]) ?? amount
    tide.set([orderId], charged)
    return charged
  },
  refund: (orderId: string) => tide.remove([orderId]),
}
