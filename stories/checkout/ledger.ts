import { createTide } from 'tide-machine'

const KEY = 'checkout-server'

// A real server outlives a reload of the page, so this one keeps its books in storage.
const state: Record<string, number> = JSON.parse(sessionStorage.getItem(KEY) ?? '{}')
const tide = createTide({ state })
tide.subscribe([], (charges) => sessionStorage.setItem(KEY, JSON.stringify(charges)))

/** The fake server's books: the amount charged for each order. */
export const ledger = {
  tide,
  amountOf: (orderId: string) => tide.get([orderId]),
  /** Asking again changes nothing, and another amount replaces the earlier charge. */
  chargeOnce(orderId: string, amount: number): number {
    tide.set([orderId], amount)
    return amount
  },
  refund: (orderId: string) => tide.remove([orderId]),
}
