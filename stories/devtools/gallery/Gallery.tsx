import { useFlowKeys, useQuery, useTide, useValue } from './tide'

function Photo({ name }: { name: string }) {
  const { fire, invalidate } = useTide()
  const { error, isLoading } = useQuery('photo.load', name)
  const likes = useValue(['photos', name, 'likes'])

  function likeAndReload() {
    void fire('photo.like', name)
    invalidate('photo.load', name)
  }

  return (
    <button className="button" disabled={likes === undefined} onClick={likeAndReload}>
      Like and reload {name}{' '}
      <span className="muted">{isLoading ? 'loading…' : error ? 'not found' : `♥ ${likes}`}</span>
    </button>
  )
}

function Uploads() {
  const { spawn, fire, load } = useTide()
  const keys = useFlowKeys('upload')
  const uploaded = useValue('uploaded')

  function add(count: number) {
    for (let n = 1; n <= count; n++) void spawn('upload', { id: keys.length + n })
  }

  async function retry(key: number) {
    const actor = await load('upload', key)
    if (actor.getSnapshot().matches('failed')) await fire('upload.retry', undefined, { key })
  }

  return (
    <div className="row">
      <button className="button" onClick={() => add(5)}>
        Upload 5 files
      </button>
      <button className="button" onClick={() => add(5000)}>
        Upload 5,000 files
      </button>
      <button className="button" onClick={() => keys.forEach(retry)}>
        Retry those that failed
      </button>
      <output className="muted" aria-label="Uploads">
        {uploaded.toLocaleString('en')} of {keys.length.toLocaleString('en')} stored
      </output>
    </div>
  )
}

export function Gallery() {
  return (
    <main className="page stack">
      <div>
        <h1>Gallery</h1>
        <span className="muted">
          Follow the photos in the Queries tab, and the uploads in the Actors tab.
        </span>
      </div>
      <div className="card stack">
        <div className="row">
          {['harbour', 'dunes', 'fog'].map((name) => (
            <Photo key={name} name={name} />
          ))}
        </div>
        <Uploads />
      </div>
    </main>
  )
}
