import type { IDataObject } from 'n8n-workflow';
import type { BoldClient } from './client';
import type { Endpoint } from './endpoint';
import { Failure } from './failure';
import { idOf, objectOf } from './reply';

export const GET_ACCOUNT: Endpoint = { method: 'GET', path: '/v1/account', grade: 'reference' };

export const GET_SIGNED_IN_ORGANIZATION: Endpoint = {
	method: 'GET',
	path: '/v1/organization',
	grade: 'reference',
	expects: 404,
};

type Entity = IDataObject & { id: number };

export async function ownAccount(bold: BoldClient): Promise<Entity> {
	return await bold.once('account', async () =>
		(await bold.send({ endpoint: GET_ACCOUNT })).record(),
	);
}

/** Nothing when the credential is a user's sign-in and not an organization's. */
export async function signedInOrganization(bold: BoldClient): Promise<Entity | undefined> {
	return await bold.once('organization', async () => {
		const reply = await bold.send({ endpoint: GET_SIGNED_IN_ORGANIZATION });
		return reply.status === 404 ? undefined : reply.record();
	});
}

/** The given organization, or else the credential's own: for a user, their personal one. */
export async function organizationOr(bold: BoldClient, given?: number): Promise<number> {
	const id = given ?? (await signedInOrganization(bold))?.id ?? (await personalOrganization(bold));
	if (id) return id;
	throw new Failure('Bold did not say which organization the credential belongs to', {
		code: 'NoOrganization',
		advice: "Add the field 'Organization ID' to the node.",
	});
}

/** An access token acts for an organization, which need not be its maker's personal one. */
async function personalOrganization(bold: BoldClient): Promise<number | undefined> {
	if (bold.host.authentication !== 'oAuth2') return undefined;
	return idOf(objectOf((await ownAccount(bold)).personalOrganization).id);
}
