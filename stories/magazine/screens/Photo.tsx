import { createContext, useContext } from 'react'

/** The server's address, ending in a slash. */
export const ServerUrl = createContext('/')

/** A picture that was uploaded. */
export function Photo({ id, alt }: { id: string; alt: string }) {
  return <img src={`${useContext(ServerUrl)}uploads/${encodeURIComponent(id)}`} alt={alt} />
}
