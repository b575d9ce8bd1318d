import {
	deletion,
	demand,
	find,
	type Json,
	onlyFields,
	page,
	refuse,
	type Request,
	type Routes,
} from '../http';
import { newSecret, organizationOf, type Row, type Store, withoutUnshown } from '../store';

const TERMS =
	'source receiver startDate startTime endDate endTime schedule permissions personalSettings';

export function shareRoutes(store: Store): Routes {
	const { shares } = store;

	/** A share is written with IDs and read with whole records. */
	function party(ids: unknown, kinds: Record<string, Map<number, Row>>): Json {
		const [[name, id] = [''], ...more] = Object.entries(Object(ids));
		const kind = name.replace(/Id$/, '');
		demand(kind in kinds && more.length === 0, `Name one of ${Object.keys(kinds).join(', ')}`);
		return { [kind]: { ...find(kinds[kind], id), members: undefined, admins: undefined } };
	}

	function shareFrom(body: Json): Json {
		for (const edge of ['start', 'end']) {
			const moment = [body[`${edge}Date`], body[`${edge}Time`]].join(' ');
			demand(/^( |\d{4}-\d\d-\d\d \d\d:\d\d:\d\d)$/.test(moment), `Unreadable ${edge}`);
		}
		return {
			...body,
			source: party(body.source, { device: store.devices, deviceGroup: store.deviceGroups }),
			receiver: party(body.receiver, { user: store.users, userGroup: store.userGroups }),
		};
	}

	function receiverOf(share: Row): Json {
		const { user, userGroup } = Object(share.receiver);
		if (user) return withoutUnshown(store.users.get(user.id) ?? user);
		return { externalId: userGroup?.externalId?.value };
	}

	function shown(share: Row): Json {
		const { shareExternalId, shareWebKey } = store.readings;
		const user = Object(share.receiver).user && {
			...receiverOf(share),
			remarks: undefined,
			description: undefined,
			superUser: undefined,
			...(shareExternalId === 'left out' && { externalId: undefined }),
		};
		return {
			...share,
			...(user && { receiver: { user } }),
			...(shareWebKey === 'left out' && { webKey: undefined }),
		};
	}

	function listed(request: Request): Row[] {
		const { shareFilter, sharePaging } = store.readings;
		const { externalId, offset = '0', size = '50' } = request.query;
		const isKept = (share: Row): boolean =>
			!externalId ||
			shareFilter === 'ignored' ||
			(shareFilter === "the receiver's" && receiverOf(share).externalId === externalId);
		const all = [...shares.values()].filter(isKept);
		if (sharePaging === 'whole list') return all;
		const query = {
			offset: sharePaging === 'offset ignored' ? '0' : offset,
			size: sharePaging === 'pages of 50' ? '50' : size,
		};
		return page(all, { ...request, query });
	}

	return {
		'POST /v2/shares': ({ body }) => {
			onlyFields(body, `${TERMS} organizationId`);
			demand(body.organizationId, 'organizationId is required');
			const share = shareFrom(body);
			const [door] = Object.values<Json>(Object(share.source));
			demand(organizationOf(door) === body.organizationId, 'The door is of another organization');
			const organization = { id: body.organizationId };
			return { shareId: store.add(shares, { ...share, organization }), token: newSecret('share') };
		},
		'PUT /v2/shares/#': ({ body }, id) => {
			onlyFields(body, `${TERMS} autoRemoveAfter`);
			const before = find(shares, id);
			const { organization, webKey, source } = before;
			shares.set(id, {
				...(store.readings.put === 'keeps' ? before : { id, organization, webKey }),
				...shareFrom(body),
				...(store.readings.putSource === 'ignored' && { source }),
			});
			return { shareId: id, token: newSecret('share') };
		},
		'GET /v2/shares': (request) => listed(request).map(shown),
		'GET /v2/shares/#': (_request, id) => shown(find(shares, id)),
		'POST /v2/shares/#/web-key': (_request, id) => {
			const share = find(shares, id);
			if (!store.permissions.webKeys)
				refuse(Number(store.readings.webKeyRefusal), 'NotAllowed', 'Not in this subscription');
			demand('user' in Object(share.receiver), 'The receiver is a group');
			demand(share.endDate, 'The share has no end');
			demand(!share.webKey, 'The share has a web key');
			return (share.webKey = `https://example.com/key/${newSecret('key')}`);
		},
		'DELETE /v2/shares/#': (_request, id) =>
			deletion(store.readings.deleteShare, () => shares.delete(find(shares, id).id)),
	};
}
