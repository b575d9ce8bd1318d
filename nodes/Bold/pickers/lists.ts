import type { Endpoint, Grade } from '../transport/endpoint';

const list = (path: string, grade: Grade): Endpoint => ({ method: 'GET', path, grade });

/** The lists that both Get Many and the pickers read. */
export const LISTS = {
	users: list('/v2/users', 'assumed'),
	userGroups: list('/v1/user-groups', 'reference'),
	devices: list('/v2/devices', 'reference'),
	deviceGroups: list('/v1/device-groups', 'reference'),
	shares: list('/v2/shares', 'reference'),
};
