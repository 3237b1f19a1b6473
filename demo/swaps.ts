import {
  ImageState,
  RequestStatus,
  type ImageRequest,
  type MozImg,
} from '../components/moz-img/define.js';
import { byId, keepFresh, PhotoUrls, showFacts } from './page.js';
import type { ShowPhotos } from './photos.js';

function bitNames(mask: number, bits: Record<string, number>): string {
  const names = Object.keys(bits).filter((name) => mask & bits[name]!);
  return names.join(' | ') || '0';
}

function describe(request: ImageRequest | null): string {
  return request ? bitNames(request.imageStatus, RequestStatus) : 'null';
}

export function startPlayground(): ShowPhotos {
  const subject = byId<MozImg>('subject');
  const owned = new PhotoUrls();
  let urls: string[] = [];
  let turn = 0;

  const sources = {
    next: () => urls[++turn % urls.length],
    slow: () => `slow.svg?hue=${++turn * 67}`,
    missing: () => 'no-such-photo.jpg',
    corrupt: () => 'data:image/jpeg,not a picture',
  };
  for (const [name, source] of Object.entries(sources)) {
    byId(`swap-${name}`).addEventListener('click', () => (subject.src = source() ?? ''));
  }

  const forced = byId<HTMLSelectElement>('forced');
  forced.addEventListener('change', () => {
    subject.forceImageState(
      forced.value !== '',
      ImageState[forced.value as keyof typeof ImageState],
    );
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

  return (photos) => {
    urls = owned.replace(photos);
    subject.src = urls[(turn = 0)]!;
  };
}
