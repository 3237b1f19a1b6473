// Generated from custom-elements.json by `npm run manifest`.
import type * as api from '../../dist/types/components/index.js';

/** What a template can give each tag. A property that is spelt as its attribute is listed as that. */
export interface Tags {
  'moz-img': {
    element: api.MozImg;
    attributes: {
      /** The URL of the image. */
      src: string;
      /** Candidates for other widths and pixel densities. */
      srcset: string;
      /** The width that the image will take, or `auto` for a lazy image. */
      sizes: string;
      /** The text for screen readers, shown when the image is broken. */
      alt: string;
      /** The width in CSS pixels, or a percentage. */
      width: number | `${number}` | `${number}%`;
      /** The height in CSS pixels, or a percentage. */
      height: number | `${number}` | `${number}%`;
      /** `lazy` waits until the element is near the viewport. */
      loading: 'eager' | 'lazy';
      /** Loads with CORS, which lets the managed engine show an image from another origin. */
      crossorigin: 'anonymous' | 'use-credentials';
      /** How much of the page's URL the request sends as its referrer. */
      referrerpolicy: ReferrerPolicy;
      /** The request's priority. */
      fetchpriority: 'auto' | 'high' | 'low';
      /** Accepted as on `<img>`. Decoding is always asynchronous. */
      decoding: 'auto' | 'sync' | 'async';
      /** Which engine shows the image. `auto` leaves it to the browser unless the file is much larger than its box, or a feature needs the managed engine. */
      engine: 'auto' | 'browser' | 'managed';
      /** `clear` shows the placeholder between sources, in place of the old picture. */
      swap: 'keep' | 'clear';
      /** What fills the box until there is a picture: `thumbhash:` or `blurhash:` and a hash, or the URL of a small picture. */
      placeholder: string;
      /** The URL of a picture to try when the source has failed. `error` fires only if that fails too. */
      fallback: string;
      /** A change of source that fails fires `error` and keeps the old picture. */
      'keep-on-error': boolean;
      /** How many more times to try after a network failure or a status of 408, 429 or 5xx. `error` fires after the last try. */
      retry: number | `${number}`;
      /** The milliseconds before the first retry, 1000 by default. They double up to 30 s, and up to a quarter is added at random. */
      'retry-delay': number | `${number}`;
      /** The milliseconds over which a new picture fades in, 200 for the bare attribute. There is no fade under reduced motion. */
      fade: number | `${number}` | true | '';
      /** Keeps the image in the persistent cache. */
      persist: boolean;
      /** Names the image in the persistent cache in place of its URL. */
      'cache-key': string;
      /** Keeps an animation or a camera stream on the frame that shows. It stays set when the source changes. */
      paused: boolean;
      /** Pauses while the user prefers reduced motion, until `play()` is called for that source. */
      'pause-on-reduced-motion': boolean;
      /** Shows a button that plays and pauses an image that moves or may move. */
      controls: boolean;
      /** The button's accessible name while pressing it would play. `Play` by default. */
      'play-label': string;
      /** The button's accessible name while pressing it would pause. `Pause` by default. */
      'pause-label': string;
      /** Declares that the image is a camera stream, for a browser that cannot detect that. */
      stream: boolean;
    };
    properties: {
      /** A File or Blob to show in place of `src`, with no object URL to manage. */
      srcObject: api.MozImg['srcObject'];
      /** While false, a change of source fires `error` and loads nothing. Turning it on starts no load. */
      loadingEnabled: api.MozImg['loadingEnabled'];
      /** How many times faster than its own timing an animation plays: any finite number from 0 up. */
      playbackRate: api.MozImg['playbackRate'];
      /** The CORS mode, or null for none. */
      crossOrigin: api.MozImg['crossOrigin'];
      /** How much of the page's URL the request sends as its referrer. */
      referrerPolicy: api.MozImg['referrerPolicy'];
      /** The request's priority. A high one also goes first in the tracker's queue. */
      fetchPriority: api.MozImg['fetchPriority'];
      /** Keeps the old picture when a change of source fails. */
      keepOnError: api.MozImg['keepOnError'];
      /** The milliseconds before the first retry, 1000 by default. The delay doubles each time, up to 30 seconds. */
      retryDelay: api.MozImg['retryDelay'];
      /** Names the image in the persistent cache in place of its URL, for a URL that is signed. */
      cacheKey: api.MozImg['cacheKey'];
      /** Pauses while the user prefers reduced motion, until `play()` is called. */
      pauseOnReducedMotion: api.MozImg['pauseOnReducedMotion'];
    };
    events: {
      /** More of the latest `src` has arrived. */
      progress: ProgressEvent;
      /** The latest `src` has loaded and replaced the old picture. */
      load: Event;
      /** The latest `src` failed. `event.error` is an `ImageError`. */
      error: ErrorEvent;
      /** Another frame shows. `event.index` says which. Frames that are late may be skipped. */
      frame: api.FrameEvent;
      /** The animation has played its last frame, or met one that fails. `event.error` is null or an `ImageError`. */
      end: api.StopEvent;
      /** `paused` became false. */
      play: Event;
      /** `paused` became true. */
      pause: Event;
      /** The camera stream closed or stopped sending frames. Its last frame stays. */
      stall: api.StopEvent;
      /** The camera stream has frames again. */
      resume: Event;
    };
  };
  'layer-view': {
    element: api.LayerView;
    attributes: {
      /** A picture, a tile source or a scene file to show, below the other layers. */
      src: string;
      /** For an untrusted scene. Its images are requested with no cookies, referrer or fetch hook. */
      credentialless: boolean;
      /** Lets the user pan and zoom by drag, wheel, pinch and keyboard. */
      'pan-zoom': boolean;
      /** The minimum zoom. 1/1024 by default. `fit` is the zoom that shows all of the content. */
      'min-zoom': number | 'fit' | `${number}`;
      /** The maximum zoom. 1024 by default. */
      'max-zoom': number | `${number}`;
      /** What the camera stays within: `content`, or a rectangle of the world as `x y width height`. */
      bounds: string;
      /** The renderer to use. `auto` picks WebGL2 for a shader, or for filters or perspective if there is a GPU. */
      renderer: 'auto' | 'canvas2d' | 'webgl2';
      /** The thread to draw on. All views share one worker. If it cannot start, the main thread draws. */
      thread: 'auto' | 'worker' | 'main';
      /** The most bytes of tiles to cache between frames. By default 64 MB, or enough to cover the view four times if that is more. */
      'tile-budget': number | `${number}`;
      /** What the wheel does with no modifier key. `cooperative` leaves it, and one-finger drags, to the page. */
      wheel: 'zoom' | 'pan' | 'cooperative';
    };
    properties: {
      /** The minimum zoom. It can be set to `fit`, and then reads as the zoom that fits the content. */
      minZoom: api.LayerView['minZoom'];
      /** The camera's pose. An assigned pose may omit fields, and is clamped to the limits. */
      camera: api.LayerView['camera'];
      /** Whether the user can pan and zoom, which changes the root's transform. */
      panZoom: api.LayerView['panZoom'];
      /** The maximum zoom. The default is 1024. */
      maxZoom: api.LayerView['maxZoom'];
      /** The most bytes of tiles to cache between frames. Null means 64 MB, or enough to cover the view four times if that is more. */
      tileBudget: api.LayerView['tileBudget'];
    };
    events: {
      /** The scene file has loaded, or the size of the picture is known. */
      load: Event;
      /** A picture in view cannot be as sharp as its file allows. `message` says why. */
      blurry: api.BlurryEvent;
      /** An image, a tile, a shader or the `src` failed. The rest is drawn. */
      error: ErrorEvent;
      /** The view lost its context or worker, or ran out of memory, and now draws in another way. */
      recover: api.RecoverEvent;
      /** The camera has moved. An animated move fires it in each frame. */
      'pan-zoom': Event;
      /** The user has dragged the content past the view's `bounds`, and released it. */
      swipe: api.SwipeEvent;
      /** A scroll frame has moved. */
      'layer-scroll': api.LayerScrollEvent;
      /** The selection among the selectable text items has changed. */
      'selection-change': Event;
      /** The user can now type in an editable text item. */
      'text-edit-start': api.TextEditEvent;
      /** The user is about to change an item's text. It can be cancelled. */
      'text-input': api.TextInputEvent;
      /** The editing of an item has ended. */
      'text-edit-end': api.TextEditEvent;
      /** An item was clicked, or pressed with the keyboard. */
      'item-click': api.ItemEvent;
      /** An item was clicked twice. */
      'item-dblclick': api.ItemEvent;
      /** A context menu was requested on an item. */
      'item-contextmenu': api.ItemEvent;
      /** A pointer went down on an item. `event.capture()` starts a drag. */
      'item-pointerdown': api.ItemEvent;
      /** A pointer moved over an item, or while the item had captured it. */
      'item-pointermove': api.ItemEvent;
      /** A pointer went up on an item, or while the item had captured it. */
      'item-pointerup': api.ItemEvent;
      /** A pointer that went down on an item has begun to pan, pinch or scroll. */
      'item-pointercancel': api.ItemEvent;
      /** A pointer came onto an item. */
      'item-pointerenter': api.ItemEvent;
      /** A pointer left an item. */
      'item-pointerleave': api.ItemEvent;
      /** The empty space was clicked. */
      'view-click': api.ViewEvent;
      /** The empty space was clicked twice. */
      'view-dblclick': api.ViewEvent;
      /** A context menu was requested on the empty space. */
      'view-contextmenu': api.ViewEvent;
      /** A pointer went down on the empty space. `event.capture()` keeps it from panning. */
      'view-pointerdown': api.ViewEvent;
      /** A pointer moved over the empty space, or after it was captured there. */
      'view-pointermove': api.ViewEvent;
      /** A pointer went up on the empty space, or after it was captured there. */
      'view-pointerup': api.ViewEvent;
      /** A pointer that went down on the empty space has begun to pan, pinch or scroll. */
      'view-pointercancel': api.ViewEvent;
    };
  };
  'moz-layer': {
    element: api.MozLayer;
    attributes: {
      /** Keeps the layer in the view's space, where the camera does not move it. */
      fixed: boolean;
      /** Copies its `<canvas>` children in every frame. */
      live: boolean;
      /** The element's id, which is also the layer's `id`. */
      id: string;
      /** A CSS transform, in absolute units. */
      transform: string;
      /** Two numbers of CSS pixels. The default is `0 0`. */
      'transform-origin': string;
      /** Whether the children keep their depth. */
      'transform-style': 'flat' | 'preserve-3d';
      /** Whether the layer shows when its back faces the viewer. */
      'backface-visibility': 'visible' | 'hidden';
      /** The distance from the viewer to the children, in CSS pixels. */
      perspective: number | `${number}`;
      /** Two numbers of CSS pixels. The default is `0 0`. */
      'perspective-origin': string;
      /** The opacity, from 0 to 1. */
      opacity: number | `${number}` | `${number}%`;
      /** `x y width height` with an optional radius, or any clip as JSON. */
      clip: string;
      /** The layer's stacking order among its siblings. */
      'z-index': number | `${number}`;
      /** A blend mode, as in CSS `mix-blend-mode`. */
      'blend-mode': string;
      /** With `isolate`, the children do not blend with what is below the layer. */
      isolation: 'auto' | 'isolate';
      /** CSS filter functions, or a list of steps as JSON. */
      filter: string;
      /** Like `filter`, but applied to what is behind the layer, inside its clip. */
      'backdrop-filter': string;
      /** A colour that every pixel is multiplied by. */
      tint: string;
      /** The layer's `scroll`, as JSON. */
      'scroll-frame': string;
      /** The layer's `sticky`, as JSON. */
      'sticky-frame': string;
      /** With `none`, hit tests and pointer events ignore the layer. */
      'pointer-events': 'auto' | 'none';
    };
    properties: {
      /** The layer's display items, drawn below its children. Assigning repaints only what differs. */
      items: api.MozLayer['items'];
    };
    events: {
      /** An attribute could not be parsed, so its property was reset to the default. */
      error: ErrorEvent;
    };
  };
}
