/** The type of `addEventListener` and `removeEventListener` on an element with events of its own. */
export interface Listeners<Target, EventMap> {
  <Type extends keyof EventMap>(
    type: Type,
    listener: (this: Target, event: EventMap[Type]) => unknown,
    options?: boolean | AddEventListenerOptions,
  ): void;
  (
    type: string,
    listener: EventListenerOrEventListenerObject,
    options?: boolean | AddEventListenerOptions,
  ): void;
}
