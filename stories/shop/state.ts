import { OrderedMap, Record } from 'immutable'

export const Product = Record({ name: '', note: '', cents: 0, stock: 0 }, 'Product')
export type Product = ReturnType<typeof Product>

/** How many of each product, by its id. */
export type Cart = OrderedMap<string, number>

export const State = Record(
  {
    products: OrderedMap({
      assam: Product({ name: 'Assam', note: 'Malty, for mornings', cents: 650, stock: 8 }),
      sencha: Product({ name: 'Sencha', note: 'Green and grassy', cents: 900, stock: 5 }),
      oolong: Product({ name: 'Oolong', note: 'Lightly roasted', cents: 1250, stock: 2 }),
      rooibos: Product({ name: 'Rooibos', note: 'Sweet, no caffeine', cents: 500, stock: 12 }),
    }),
    search: '',
    cart: OrderedMap() as Cart,
    receipt: null as string | null,
  },
  'State',
)
export type State = ReturnType<typeof State>

const euros = new Intl.NumberFormat('en', { style: 'currency', currency: 'EUR' })

export const price = (cents: number) => euros.format(cents / 100)
