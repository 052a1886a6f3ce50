/** What runs only in the browser, compiled by TeaVM: events, the worker and kernels in JavaScript. */
package org.sirworkbench.page.browser;
