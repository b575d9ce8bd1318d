import { demand, find, type Json, onlyFields, page, type Routes } from '../http';
import { newSecret, ORGANIZATION_ID, type Row, type Store } from '../store';

const TERMS =
	'source receiver startDate startTime endDate endTime schedule permissions personalSettings';

export function shareRoutes(store: Store): Routes {
	const { shares } = store;

	/** A share is written with IDs and read with whole records. */
	function party(ids: unknown, kinds: Record<string, Map<number, Row>>): Json {
		const [[name, id] = [''], ...more] = Object.entries(Object(ids));
		const kind = name.replace(/Id$/, '');
		demand(kind in kinds && more.length === 0, `Name one of ${Object.keys(kinds).join(', ')}`);
		return { [kind]: { ...find(kinds[kind], id), members: undefined } };
	}

	function shareFrom(body: Json): Json {
		for (const edge of ['start', 'end']) {
			const moment = [body[`${edge}Date`], body[`${edge}Time`]].join(' ');
			demand(/^( |\d{4}-\d\d-\d\d \d\d:\d\d:\d\d)$/.test(moment), `Unreadable ${edge}`);
		}
		return {
			...body,
			organization: { id: ORGANIZATION_ID },
			source: party(body.source, { device: store.devices, deviceGroup: store.deviceGroups }),
			receiver: party(body.receiver, { user: store.users, userGroup: store.userGroups }),
		};
	}

	return {
		'POST /v2/shares': ({ body }) => {
			onlyFields(body, `${TERMS} organizationId`);
			demand(body.organizationId, 'organizationId is required');
			return { shareId: store.add(shares, shareFrom(body)), token: newSecret('share') };
		},
		'PUT /v2/shares/#': ({ body }, id) => {
			onlyFields(body, `${TERMS} autoRemoveAfter`);
			shares.set(id, { ...shareFrom(body), id, webKey: find(shares, id).webKey });
			return { shareId: id, token: newSecret('share') };
		},
		'GET /v2/shares': (request) => page(shares.values(), request),
		'GET /v2/shares/#': (_request, id) => find(shares, id),
		'POST /v2/shares/#/web-key': (_request, id) => {
			const share = find(shares, id);
			demand('user' in Object(share.receiver), 'The receiver is a group');
			demand(share.endDate, 'The share has no end');
			demand(!share.webKey, 'The share has a web key');
			return (share.webKey = `https://example.com/key/${newSecret('key')}`);
		},
		'DELETE /v2/shares/#': (_request, id) => {
			shares.delete(find(shares, id).id);
			return {};
		},
	};
}
