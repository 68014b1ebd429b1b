import { useState } from 'react'
import type { FormEvent } from 'react'
import type { CommentPage } from '../model'
import { useAction, useQuery, useValue } from '../store/hooks'
import { Byline } from './Byline'
import { Failure } from './Failure'

const newComment = () => ({ id: crypto.randomUUID(), text: '' })

function CommentForm({ slug }: { slug: string }) {
  const [comment, setComment] = useState(newComment)
  const { submit, isPending, status, error } = useAction('comments.post', slug)

  // Not the form's `action`: React would hold back each navigation until the server has answered.
  async function post(event: FormEvent) {
    event.preventDefault()
    // After a failure `submit` gives `undefined`, and the text stays.
    if (await submit({ slug, ...comment })) setComment(newComment())
  }

  return (
    <form onSubmit={post}>
      <textarea
        className="input"
        aria-label="Your comment"
        placeholder="Add a comment"
        required
        readOnly={isPending}
        value={comment.text}
        onChange={(event) => setComment({ ...comment, text: event.target.value })}
      />
      {status === 'error' && <Failure error={error} />}
      <button className="pill solid" disabled={isPending}>
        {isPending ? 'Posting…' : 'Post'}
      </button>
    </form>
  )
}

/** One page, and below it the next. */
function Page({ slug, page }: { slug: string; page: CommentPage }) {
  return (
    <>
      {page.items.map(({ id, author, date, text }) => (
        <article key={id} className="comment">
          <Byline author={author} date={date} />
          <p>{text}</p>
        </article>
      ))}
      {page.older > 0 && <OlderPage slug={slug} before={page.older} />}
    </>
  )
}

function OlderPage({ slug, before }: { slug: string; before: number }) {
  const page = useValue(['comments', slug, before])
  // What was loaded on an earlier visit shows again.
  const [enabled, setEnabled] = useState(!!page)
  const { isLoading, error, refetch } = useQuery('comments.older', { slug, before }, { enabled })
  if (page) return <Page slug={slug} page={page} />
  if (error && !isLoading) return <Failure error={error} retry={refetch} />
  return (
    <button className="pill more" disabled={isLoading} onClick={() => setEnabled(true)}>
      {isLoading ? 'Loading…' : 'Load more'}
    </button>
  )
}

export function Comments({ slug }: { slug: string }) {
  const { isLoading, error, refetch } = useQuery('comments.latest', slug)
  const page = useValue(['comments', slug, 'latest'])
  const isSignedIn = useValue((get) => !!get('session'))
  return (
    <section className="comments" aria-label="Comments">
      <h2>Comments {page && `(${page.items.length + page.older})`}</h2>
      {isSignedIn ? <CommentForm slug={slug} /> : <p className="muted">Sign in to comment.</p>}
      {isLoading && <p className="muted">Loading the comments…</p>}
      {!!error && (
        <Failure error={error} note={page && 'There may be newer comments.'} retry={refetch} />
      )}
      {page && <Page slug={slug} page={page} />}
    </section>
  )
}
