/** Reflects the attributes of `<layer-view>` as properties. An invalid value counts as absent. */
import { ReactiveElement } from '@lit/reactive-element';
import type { Rect } from '../../src/geometry/box.js';
import { MAX_ZOOM, type CameraSettings, type WheelMode } from '../../src/input/camera-settings.js';
import * as is from '../../src/scene/validate/field-checks.js';
import { isCredentialless } from '../../src/view/credentialless.js';
import { setFlag, setText } from '../reflect.js';

function keyword<Word extends string>(
  element: Element,
  name: string,
  words: readonly Word[],
): Word | 'auto' {
  const value = element.getAttribute(name)?.toLowerCase();
  return words.find((word) => word === value) ?? 'auto';
}

function amount(element: Element, name: string): number | null {
  const value = Number(element.getAttribute(name)?.trim() || NaN);
  return value >= 0 ? value : null;
}

export function setAmount(
  element: Element,
  name: string,
  value: number | null,
  what: string,
): void {
  if (value === null || value === undefined) element.removeAttribute(name);
  else if (Number(value) >= 0) element.setAttribute(name, `${value}`);
  else throw new RangeError(`${what}, 0 or more, not ${value}`);
}

export function cameraSettings(view: ViewAttributes): CameraSettings {
  const { panZoom, wheel, maxZoom, bounds } = view;
  const fits = keyword(view, 'min-zoom', ['fit']) === 'fit';
  const minZoom = fits ? 'fit' : amount(view, 'min-zoom') || null;
  return { enabled: panZoom, wheel, minZoom, maxZoom, bounds };
}

export class ViewAttributes extends ReactiveElement {
  /** The address of a picture, a tile source or a scene file. */
  get src(): string {
    return this.getAttribute('src') ?? '';
  }
  set src(value: string) {
    setText(this, 'src', value);
  }

  /** Whether the scene's images are requested with no cookies, referrer or fetch hook. */
  get credentialless(): boolean {
    return isCredentialless(this);
  }
  set credentialless(value: boolean) {
    setFlag(this, 'credentialless', value);
  }

  /** Whether the user can pan and zoom, which changes the root's transform. */
  get panZoom(): boolean {
    return this.hasAttribute('pan-zoom');
  }
  set panZoom(value: boolean) {
    setFlag(this, 'pan-zoom', value);
  }

  /** The maximum zoom. The default is 1024. */
  get maxZoom(): number {
    return amount(this, 'max-zoom') || MAX_ZOOM;
  }
  set maxZoom(value: number | null) {
    setAmount(this, 'max-zoom', value, 'maxZoom must be a number');
  }

  /** What the camera stays within: the content, or a rectangle of the world. Null for no limit. */
  get bounds(): 'content' | Rect | null {
    if (keyword(this, 'bounds', ['content']) === 'content') return 'content';
    const numbers =
      this.getAttribute('bounds')
        ?.trim()
        .split(/[\s,]+/)
        .map(Number) ?? [];
    const [x = 0, y = 0, width = 0, height = 0] = numbers;
    const valid = numbers.length === 4 && numbers.every(Number.isFinite) && width > 0 && height > 0;
    return valid ? { x, y, width, height } : null;
  }
  set bounds(value: string | Rect | null) {
    if (!value || typeof value === 'string') setText(this, 'bounds', value);
    else {
      is.argument('bounds', () => is.rect(value));
      setText(this, 'bounds', `${value.x} ${value.y} ${value.width} ${value.height}`);
    }
  }

  /**
   * What the wheel does with no modifier key. `cooperative` leaves it, and one-finger drags, to the
   * page.
   */
  get wheel(): WheelMode {
    const mode = keyword(this, 'wheel', ['pan', 'cooperative']);
    return mode === 'auto' ? 'zoom' : mode;
  }
  set wheel(value: WheelMode) {
    setText(this, 'wheel', value);
  }

  /** The renderer to use. `stats.renderer` is the one that is actually in use. */
  get renderer(): 'auto' | 'canvas2d' | 'webgl2' {
    return keyword(this, 'renderer', ['canvas2d', 'webgl2']);
  }
  set renderer(value: 'auto' | 'canvas2d' | 'webgl2') {
    setText(this, 'renderer', value);
  }

  /** The thread to draw on. `stats.thread` is the one that is actually in use. */
  get thread(): 'auto' | 'worker' | 'main' {
    return keyword(this, 'thread', ['worker', 'main']);
  }
  set thread(value: 'auto' | 'worker' | 'main') {
    setText(this, 'thread', value);
  }

  /**
   * The most bytes of tiles to cache between frames. Null means 64 MB, or enough to cover the view
   * four times if that is more.
   */
  get tileBudget(): number | null {
    return amount(this, 'tile-budget');
  }
  set tileBudget(bytes: number | null) {
    setAmount(this, 'tile-budget', bytes, 'tileBudget must be a number of bytes');
  }
}
