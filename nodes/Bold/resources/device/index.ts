import type { Resource } from '../shared/operation';
import { activate, deactivate } from './activate';
import { get, getAll } from './get';
import { update } from './update';

export const device: Resource = {
	name: 'Device',
	value: 'device',
	operations: [getAll, get, update, activate, deactivate],
};
