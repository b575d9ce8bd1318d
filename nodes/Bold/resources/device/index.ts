import type { Resource } from '../../form/operation';
import { activate, deactivate } from './activate';
import { get, getAll } from './get';
import { update } from './update';

export const device: Resource = {
	name: 'Device',
	value: 'device',
	description: 'A lock, key fob or Bold Connect',
	operations: [getAll, get, update, activate, deactivate],
};
