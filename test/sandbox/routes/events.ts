import { demand, find, type Json, onlyFields, page, type Routes } from '../http';
import { DOORS, ORGANIZATION_ID, type Store } from '../store';

/** Bold takes only https. The sandbox takes only loopback, so that it never calls anyone else. */
const LOOPBACK_URL = /^https?:\/\/(127\.0\.0\.1|localhost)(:\d+)?\//;

const WEEK_MS = 7 * 86_400_000;

export function eventRoutes(store: Store): Routes {
	const { events, webhooks } = store;

	function checked(hook: Json, allowed: string): Json {
		onlyFields(hook, allowed);
		demand(LOOPBACK_URL.test(String(hook.webhookUrl)), 'webhookUrl is not allowed');
		demand(Array.isArray(hook.types) && hook.types.length > 0, 'types is required');
		return hook;
	}

	return {
		// Newest first: Bold's order is unknown, so nothing may lean on the convenient one.
		'GET /v2/events': (request) => {
			const { from, type, deviceId } = request.query;
			demand(deviceId || store.readings.eventsWithoutDevice !== '400', 'deviceId is required');
			const isIn = (list: string | undefined, value: unknown): boolean =>
				list?.split(' ').includes(String(value)) ?? true;
			const keptFrom = store.readings.eventHistory === 'a week' ? Date.now() - WEEK_MS : 0;
			const found = events.filter(
				(event) =>
					!(Date.parse(String(event.time)) < Math.max(keptFrom, Date.parse(from) || 0)) &&
					isIn(type, event.type) &&
					isIn(deviceId, Object(event.device).id),
			);
			return page(found.reverse(), request);
		},
		'GET /v3/webhooks': ({ query }) =>
			[...webhooks.values()]
				.filter(({ organizationId }) => organizationId === Number(query.organizationId))
				.map(({ id, webhookUrl, types }) => ({ id, webhookUrl, types })),
		'POST /v3/webhooks': ({ body }) => ({
			id: store.add(webhooks, checked(body, 'organizationId webhookUrl types secretHttp')),
		}),
		'PUT /v3/webhooks/#': ({ body }, id) => {
			Object.assign(find(webhooks, id), checked(body, 'webhookUrl types secretHttp'));
		},
		'DELETE /v3/webhooks/#': (_request, id) => {
			webhooks.delete(find(webhooks, id).id);
		},
	};
}

/** Records an event and delivers it to the hooks that want it. Gives the status of each delivery. */
export async function reportEvent(store: Store, fields: Json): Promise<number[]> {
	const event: Json = {
		time: new Date().toISOString(),
		device: { id: DOORS.front, name: 'Front door' },
		organization: { id: ORGANIZATION_ID },
		...fields,
	};
	store.events.push({ ...event, id: store.nextId() });
	const hooks = [...store.webhooks.values()].filter(
		({ types, webhookUrl, organizationId }) =>
			organizationId === Object(event.organization).id &&
			(types as unknown[]).includes(event.type) &&
			LOOPBACK_URL.test(String(webhookUrl)),
	);
	return await Promise.all(
		hooks.map(async ({ webhookUrl, secretHttp }) => {
			const response = await fetch(String(webhookUrl), {
				method: 'POST',
				headers: { 'content-type': 'application/json', 'x-bold-secret': String(secretHttp) },
				body: JSON.stringify([event]),
			});
			return response.status;
		}),
	);
}
