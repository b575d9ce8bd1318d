/** The build puts the package's version here. */
export const PACKAGE_VERSION = 'not built';

/** All of these behave alike. They are listed so that saved nodes load. */
export const NODE_VERSIONS = [1, 1.1, 1.2, 1.3, 1.4];
export const NEWEST_VERSION = Math.max(...NODE_VERSIONS);
