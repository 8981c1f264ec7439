// SPDX-License-Identifier: Apache-2.0
#include "otbSARFrameTiming.h"

#include "otbSARError.h"

namespace otb::sar
{
namespace
{

/** Nothing unless the times rise evenly. */
std::optional<double> IntervalOf(const std::vector<double>& times)
{
  const double interval = (times.back() - times.front()) / static_cast<double>(times.size() - 1);
  const auto isUneven = [&](double one, double next) { return !(std::abs(next - one - interval) < 0.05 * interval); };
  return std::adjacent_find(times.begin(), times.end(), isUneven) == times.end() ? std::optional(interval)
                                                                                 : std::nullopt;
}

} // namespace

FrameTiming TimingOf(const RunContext& context, const FrameFiles& input, const GroundModel& ground)
{
  const Options& options = context.options;
  const ImagingRecord record = input.Record();
  FrameTiming timing{options.GetOptionalReal("interval", 1e-9, 1e9)};
  if (timing.interval && !ground.KnowsMetres())
  {
    throw Error("A speed needs the size of a pixel, and the frames are not georeferenced. Give -pixelsize, or "
                "leave out -interval.");
  }
  const bool fits = record.FitsAxes(ground);
  if (record.isSubapertures && !fits)
  {
    context.log.Warn("The frames have been turned since they were formed, so azimuth is no longer down their columns. "
                     "Movers may be missed, and speeds would be wrong. Use the frames as they were formed.");
  }
  const bool isRecorded = record.isSubapertures && fits;
  if (options.IsSetByUser("subapertures") ? options.GetFlag("subapertures") : isRecorded)
  {
    const auto given = options.GetChoice<Axis>("azimuth");
    timing.azimuth = options.IsSetByUser("azimuth") ? given : ground.Source().azimuth.value_or(given);
  }
  if (!isRecorded)
  {
    return timing;
  }
  timing.platformSpeed = record.platformSpeed;
  timing.delayPerMetre = record.delayPerMetre.value_or(0);
  context.log.Note(timing.azimuth
                       ? "The frames are parts of one aperture, so the speed of an echo along azimuth is halved."
                       : "The frames are parts of one aperture, but -subapertures false leaves their speeds doubled.");
  if (record.times.size() < 2 || !ground.KnowsMetres())
  {
    return timing;
  }
  const std::optional<double> own = IntervalOf(record.times);
  if (!own)
  {
    context.log.Warn("The times of the frames do not rise evenly, so they give no interval. Check their order.");
  }
  else if (!timing.interval)
  {
    timing.interval = own;
    context.log.Note(Text("They lie ", *own, " s apart."));
  }
  else if (std::abs(*timing.interval - *own) > 0.01 * *own)
  {
    context.log.Warn(
        Text("The frames lie ", *own, " s apart, but -interval says otherwise and is followed. Check it."));
  }
  return timing;
}

} // namespace otb::sar
