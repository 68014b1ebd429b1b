/** Asks the backend at API_URL. Without one, it answers with the sample after a delay. */
async function request<Data>(path: string, sample: Data, delay: number): Promise<Data> {
  if (!process.env.API_URL) return new Promise((resolve) => setTimeout(resolve, delay, sample))
  const response = await fetch(`${process.env.API_URL}/${path}`, { cache: 'no-store' })
  if (!response.ok) throw new Error(`The request for ${path} failed with ${response.status}.`)
  return response.json()
}

function findReader(name: string) {
  const sample = { name, note: 'Your card is valid until the end of the year.' }
  return request(`readers/${encodeURIComponent(name)}`, sample, 50)
}

function findLoans(name: string) {
  const sample = [
    { id: 'b1', title: 'Moby-Dick', due: '2030-03-02' },
    { id: 'b2', title: 'Treasure Island', due: '2030-03-09' },
    { id: 'b3', title: 'The Sea-Wolf', due: '2030-03-16' },
  ]
  return request(`loans/${encodeURIComponent(name)}`, sample, 50)
}

export async function findAccount(name: string) {
  const [reader, loans] = await Promise.all([findReader(name), findLoans(name)])
  return { reader, loans }
}
export type Account = Awaited<ReturnType<typeof findAccount>>

/** The slow one, which the page does not wait for. */
export function findSuggestion(name: string) {
  return request(`suggestions/${encodeURIComponent(name)}`, { title: 'Kidnapped' }, 2000)
}
