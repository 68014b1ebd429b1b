import { PICTURE_TYPES } from '../model'
import { countOf, Refusal, userOf } from './routes'
import type { Asked, Routes } from './routes'

const MAX_MB = 10

interface Upload {
  owner: string
  type: string
  size: number
  received: number
  parts: Uint8Array<ArrayBuffer>[]
}

/** A picture arrives in parts, so that an upload can go on from where it stopped. */
export function uploadRoutes(): Routes {
  const uploads = new Map<string, Upload>()

  function ownUpload(asked: Asked): Upload | undefined {
    const [user, upload] = [userOf(asked), uploads.get(asked.params[0])]
    if (upload && upload.owner !== user) throw new Refusal(403, 'This upload is not yours.')
    return upload
  }

  function begin(asked: Asked): Upload {
    const [type, size] = [asked.headers.get('Content-Type') ?? '', countOf(asked, 'size')]
    if (!PICTURE_TYPES.includes(type)) throw new Refusal(415, 'Use a PNG, JPEG, WebP or GIF.')
    if (!size) throw new Refusal(422, 'The file is empty.')
    if (size > MAX_MB * 1e6) throw new Refusal(413, `A picture can have up to ${MAX_MB} MB.`)
    const upload = { owner: userOf(asked), type, size, received: 0, parts: [] }
    uploads.set(asked.params[0], upload)
    return upload
  }

  return {
    // A part that is not the next one is ignored. The answer tells where to go on.
    'PUT /uploads/:1'(asked) {
      const upload = ownUpload(asked) ?? begin(asked)
      if (countOf(asked, 'offset') === upload.received) {
        const part = asked.body.slice(0, upload.size - upload.received)
        upload.parts.push(part)
        upload.received += part.length
      }
      return { received: upload.received }
    },

    'DELETE /uploads/:1'(asked) {
      if (ownUpload(asked)) uploads.delete(asked.params[0])
    },

    'GET /uploads/:1'({ params: [id] }) {
      const upload = uploads.get(id)
      if (!upload || upload.received < upload.size) throw new Refusal(404, 'No such picture.')
      return new Response(new Blob(upload.parts), { headers: { 'Content-Type': upload.type } })
    },
  }
}
