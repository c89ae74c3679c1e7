#!/usr/bin/env node
import { Command } from 'commander';
import metadata from '../../package.json';

await new Command('footlight').description(metadata.description).version(metadata.version).parseAsync();
