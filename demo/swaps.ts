/** One image whose source changes in good and bad ways, with its requests and state beside it. */
import {
  ImageState,
  RequestStatus,
  type ImageRequest,
  type MozImg,
} from '../components/moz-img/define.js';
import { byId, keepFresh, PhotoUrls, showFacts } from './page.js';
import { showSamplesUntilChosen } from './photos.js';

const SLOW_DOWNLOAD = { parts: 20, milliseconds: 2000 };

function bitNames(mask: number, bits: Record<string, number>): string {
  const names = Object.keys(bits).filter((name) => mask & bits[name]!);
  return names.join(' | ') || '0';
}

function describe(request: ImageRequest | null): string {
  return request ? bitNames(request.imageStatus, RequestStatus) : 'null';
}

/** Gives the bytes of a photo a little at a time, as a slow network would. */
async function trickle(photo: Blob): Promise<ReadableStream<Uint8Array>> {
  const bytes = new Uint8Array(await photo.arrayBuffer());
  const step = Math.ceil(bytes.length / SLOW_DOWNLOAD.parts);
  let sent = 0;
  return new ReadableStream({
    async pull(controller): Promise<void> {
      await new Promise((done) =>
        setTimeout(done, SLOW_DOWNLOAD.milliseconds / SLOW_DOWNLOAD.parts),
      );
      controller.enqueue(bytes.slice(sent, (sent += step)));
      if (sent >= bytes.length) controller.close();
    },
  });
}

const subject = byId<MozImg>('subject');
const urls = new PhotoUrls();
let photos: readonly Blob[] = [];
let turn = 0;

/** Each showing has a URL of its own, so that picking the same photo again is still a change. */
const show = (photo: Blob): void => void (subject.src = urls.add(photo));

async function showSlowly(photo: Blob): Promise<void> {
  const response = new Response(await trickle(photo));
  // The element aborts the stream if another source replaces this one.
  await response.body!.pipeTo(subject.loadImageWithChannel(response)).catch(() => {});
}

const nextPhoto = (): Blob => photos[++turn % photos.length]!;
byId('swap-next').addEventListener('click', () => show(nextPhoto()));
byId('swap-slow').addEventListener('click', () => void showSlowly(nextPhoto()));
byId('swap-missing').addEventListener('click', () => (subject.src = 'no-such-photo.jpg'));
byId('swap-corrupt').addEventListener(
  'click',
  () => (subject.src = 'data:image/jpeg,not a picture'),
);

const forced = byId<HTMLSelectElement>('forced');
forced.addEventListener('change', () => {
  subject.forceImageState(forced.value !== '', ImageState[forced.value as keyof typeof ImageState]);
});

const status = byId('subject-event');
subject.addEventListener('load', () => (status.textContent = 'Last event: load'));
subject.addEventListener(
  'error',
  ({ message }) => (status.textContent = `Last event: error. ${message}`),
);
keepFresh(() =>
  showFacts(byId('subject-facts'), {
    imageState: bitNames(subject.imageState, ImageState),
    'current request': describe(subject.getRequest(subject.CURRENT_REQUEST)),
    'pending request': describe(subject.getRequest(subject.PENDING_REQUEST)),
    'natural size': `${subject.naturalWidth} × ${subject.naturalHeight}`,
    'visible count': subject.getVisibleCount(),
  }),
);

await showSamplesUntilChosen((chosen) => {
  [photos, turn] = [chosen, 0];
  urls.replace([]);
  show(photos[0]!);
  for (const id of ['swap-next', 'swap-slow']) byId<HTMLButtonElement>(id).disabled = false;
});
