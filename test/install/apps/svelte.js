import 'moz-elements/moz-img';
import 'moz-elements/layer-view';
import { mount } from 'svelte';
import App from './App.svelte';

mount(App, { target: document.querySelector('main') });
