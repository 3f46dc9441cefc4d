/** How a target's state changes between measurements. */
package io.risktrack.motion;
