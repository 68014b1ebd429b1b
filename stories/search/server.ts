import { HttpError } from '../shared/backend'

const WATERS = [
  'Adriatic Sea',
  'Aegean Sea',
  'Arabian Sea',
  'Baffin Bay',
  'Baltic Sea',
  'Barents Sea',
  'Bay of Bengal',
  'Bay of Biscay',
  'Bay of Fundy',
  'Bering Strait',
  'Black Sea',
  'Caribbean Sea',
  'Celtic Sea',
  'Cook Strait',
  'Coral Sea',
  'English Channel',
  'Gulf of Bothnia',
  'Gulf of Guinea',
  'Hudson Bay',
  'Irish Sea',
  'North Sea',
  'Red Sea',
  'Sargasso Sea',
  'Strait of Gibraltar',
  'Tasman Sea',
  'Yellow Sea',
]

export function findWaters(query: string): string[] {
  if (/\d/.test(query)) throw new HttpError(400, 'Search by name, without digits.')
  return WATERS.filter((name) => name.toLowerCase().includes(query.toLowerCase()))
}
