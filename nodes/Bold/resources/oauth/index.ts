import type { Resource } from '../shared/operation';
import { exchangeCode } from './exchangeCode';
import { getAuthorizationUrl } from './getAuthorizationUrl';
import { refresh } from './refresh';

export const oauth: Resource = {
	name: 'OAuth',
	value: 'oauth',
	operations: [getAuthorizationUrl, exchangeCode, refresh],
};
