import { start } from './plain.js';

start();
