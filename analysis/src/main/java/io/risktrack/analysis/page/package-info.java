/**
 * The page of the report and the live view, and the picture that it draws.
 *
 * <p>The slider steps back over what the view still holds, and "Go live" returns. That is up to
 * 4,000 steps of each target, and fewer when that would take over a quarter of the heap. Of the
 * older ones it keeps only the place and the cost. A target leaves the map when its track ends, or
 * when others have been heard for its model's {@code track.timeout} and it has not. It can be found
 * for an hour more.
 *
 * <p>With over 400 targets in view, trails and ellipses are left out. With over 2,500, one square
 * stands for each cell of a grid, and is red if any target in it has an alert. Performance has the
 * figures. The view holds up to 500,000 targets, 100,000 open alerts and 20,000 past ones, and
 * counts the records that it had to leave out. It reads every alert, but skips to the last 100,000
 * records of any other partition.
 */
package io.risktrack.analysis.page;
