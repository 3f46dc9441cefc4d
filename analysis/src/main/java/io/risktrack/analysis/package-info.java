/** Work on models and recordings that runs the engine many times, or draws its results. */
package io.risktrack.analysis;
