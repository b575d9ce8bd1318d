import {
	demand,
	find,
	type Json,
	onlyFields,
	page,
	refuse,
	type Request,
	type Routes,
} from '../http';
import { asUser, inOrganization, organizationOf, type Store } from '../store';

type Groups = Store['userGroups'];

export function groupRoutes(store: Store): Routes {
	const { userGroups, deviceGroups, users, devices } = store;

	function add(groups: Groups, { body, query }: Request, allowed: string): number {
		onlyFields(body, allowed);
		demand(
			query.organizationId && body.name,
			'organizationId (in the query) and name are required',
		);
		const organizationId = Number(query.organizationId);
		return store.add(groups, { ...body, organizationId, members: new Set<number>() });
	}

	function userGroup(id: number, { query }: Request): Json {
		const { members, admins, ...group } = find(userGroups, id);
		const list = [...members].map((userId) => ({
			...asUser(users.get(userId)),
			invitation: undefined,
			groupAdmin: admins?.has(userId) ?? false,
		}));
		return { ...group, users: query.includeUsers === 'true' ? list : undefined };
	}

	function deviceGroup(id: number, { query }: Request): Json {
		const { members, ...group } = find(deviceGroups, id);
		const list = [...members].map((deviceId) => devices.get(deviceId));
		return { ...group, deviceList: query.includeDevices === 'true' ? list : undefined };
	}

	function entriesOf({ body }: Request): unknown[] {
		demand(Array.isArray(body) && body.length > 0, 'Send a list');
		demand(store.readings.bulk === 'any length' || body.length <= 100, 'At most 100 at a time');
		return body;
	}

	const listOf = (groups: Groups, show: typeof userGroup) => (request: Request) =>
		page(inOrganization(groups.values(), request.query), request).map(({ id }) =>
			show(id, request),
		);

	return {
		'GET /v1/user-groups': (request) => {
			if (store.refusesGroups) refuse(403, 'Forbidden', 'The subscription has no groups');
			return listOf(userGroups, userGroup)(request);
		},
		'GET /v1/user-groups/#': (request, id) => userGroup(id, request),
		'POST /v1/user-groups': (request) =>
			add(userGroups, request, 'name description remarks externalId'),
		'PUT /v1/user-groups/#': ({ body }, id) => {
			onlyFields(body, 'name description remarks');
			const { name, description, remarks } = body;
			return Object.assign(find(userGroups, id), { name, description, remarks }).id;
		},
		'DELETE /v1/user-groups/#': (_request, id) => {
			userGroups.delete(find(userGroups, id).id);
			return {};
		},
		'POST /v1/user-groups/#/users/#': (_request, id, userId) => {
			find(userGroups, id).members.add(find(users, userId).id);
			return {};
		},
		'DELETE /v1/user-groups/#/users/#': (_request, id, userId) => {
			find(userGroups, id).members.delete(find(users, userId).id);
			return {};
		},
		'POST /v1/user-groups/#/users': (request, id) => {
			const joining = entriesOf(request).map((entry) => find(users, Object(entry).userId));
			const organization = organizationOf(find(userGroups, id));
			demand(
				joining.every((user) => organizationOf(user) === organization),
				'The group and a user belong to different accounts',
			);
			for (const user of joining) find(userGroups, id).members.add(user.id);
			return {};
		},
		'DELETE /v1/user-groups/#/users': (request, id) => {
			for (const userId of entriesOf(request))
				find(userGroups, id).members.delete(userId as number);
			return {};
		},
		'GET /v1/device-groups': listOf(deviceGroups, deviceGroup),
		'POST /v1/device-groups': (request) => add(deviceGroups, request, 'name remarks location'),
		'POST /v1/device-groups/#/devices/#': (_request, id, deviceId) => {
			find(deviceGroups, id).members.add(find(devices, deviceId).id);
			return true;
		},
	};
}
