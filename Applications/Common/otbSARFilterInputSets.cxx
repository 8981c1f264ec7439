// SPDX-License-Identifier: Apache-2.0
// The part of FilterApplication that reads several images as one scene.
#include "otbSARError.h"
#include "otbSARFilterApplication.h"
#include "otbSAROverlap.h"

#include <otbWrapperInputImageListParameter.h>

namespace otb::sar
{

void FilterApplication::AgreeOnScale(std::vector<Input>& inputs)
{
  const auto isPower = [](const Input& input)
  {
    return input.radiometry.format.scale == PixelScale::Amplitude ||
           input.radiometry.format.scale == PixelScale::Intensity;
  };
  const auto sure = std::find_if(inputs.begin(), inputs.end(),
                                 [&](const Input& input) { return isPower(input) && !input.radiometry.isGuess; });
  const Input& model = sure != inputs.end() ? *sure : inputs[0];
  std::vector<std::string> changed;
  for (Input& input : inputs)
  {
    PixelScale& scale = input.radiometry.format.scale;
    if (isPower(model) && isPower(input) && input.radiometry.isGuess && scale != model.radiometry.format.scale)
    {
      scale = model.radiometry.format.scale;
      changed.push_back(input.name);
    }
  }
  if (!changed.empty())
  {
    Log({{},
         {Text(changed[0], changed.size() > 1 ? Text(", with ", changed.size() - 1, " more,") : "", " is read like ",
               model.name,
               " after all, since values alone cannot always tell amplitude from intensity. If the two really differ, "
               "convert one with otbcli_BandMath. Else set -inscale.")}});
  }
}

std::vector<Rect> FilterApplication::OverlapOf(const std::vector<Input>& inputs)
{
  std::vector<Grid> grids;
  std::transform(inputs.begin(), inputs.end(), std::back_inserter(grids),
                 [](const Input& input)
                 {
                   return Grid{input.name, input.description.files.empty() ? "IMAGE" : input.description.files[0],
                               input.description.georeferencing, WholeImage(*input.image)};
                 });
  return CommonWindows(grids);
}

void FilterApplication::RequireOneGrid(const std::vector<Input>& inputs)
{
  const std::vector<Rect> windows = OverlapOf(inputs);
  if (!std::equal(windows.begin(), windows.end(), inputs.begin(),
                  [](const Rect& window, const Input& input) { return window == WholeImage(*input.image); }))
  {
    throw Error("The images differ in size or place. Cut them to the same extent.");
  }
}

std::vector<FilterApplication::Input> FilterApplication::OpenPolarisations(const std::string& first,
                                                                           const std::string& second)
{
  std::vector<Input> inputs;
  if (IsGiven(second))
  {
    inputs = OpenInputs({first, second});
  }
  for (int index = static_cast<int>(inputs.size()); index < 2; ++index)
  {
    ReadingOptions options = GetReadingOptions(index, 2);
    options.channel = options.channel.value_or(1 + index * (options.scale == PixelScale::Complex ? 2 : 1));
    const std::string name = Text("Polarisation ", index + 1);
    Findings findings;
    findings.Add(inputs
                     .emplace_back(Open(name, dynamic_cast<Wrapper::InputImageParameter&>(*GetParameterByKey(first)),
                                        options, name + ": ", false))
                     .radiometry.findings,
                 name + ": ");
    Log(findings);
  }
  if (inputs[0].radiometry.band == inputs[1].radiometry.band &&
      (!IsGiven(second) || GetParameterString(first) == GetParameterString(second)))
  {
    throw Error("Both polarisations are the same band. Give two, as in -channel 1:2.");
  }
  RequireOneGrid(inputs);
  return inputs;
}

std::vector<FloatImage*> FilterApplication::ReadOverlap(const std::vector<std::string>& keys)
{
  std::vector<Input> inputs = OpenInputs(keys);
  AgreeOnScale(inputs);
  const std::vector<Rect> windows = OverlapOf(inputs);
  std::vector<FloatImage*> images;
  for (const Input& input : inputs)
  {
    const Rect& window = windows[images.size()];
    if (!(window == WholeImage(*input.image)))
    {
      Log({{Text("The images overlap in ", window.width, " x ", window.height, " pixels, from column ", window.x,
                 " and row ", window.y, " of ", input.name, ". The outputs cover that part.")},
           {}});
    }
    images.push_back(Read<FloatImage>(input, window));
  }
  return images;
}

std::vector<ComplexImage*> FilterApplication::ReadComplex(const std::vector<std::string>& keys)
{
  std::vector<ComplexImage*> images;
  const std::vector<Input> inputs = OpenInputs(keys);
  RequireOneGrid(inputs);
  for (const Input& input : inputs)
  {
    if (input.radiometry.format.scale != PixelScale::Complex)
    {
      throw Error(input.name, " is real-valued, so it has no phase. Give a single-look complex image: a complex band, "
                              "or I and Q bands with -inscale iq.");
    }
    images.push_back(Read<ComplexImage>(input));
  }
  return images;
}

std::vector<const AnyImage*> FilterApplication::ReadFrames(const std::string& key, std::size_t mostFrames)
{
  auto& list = dynamic_cast<Wrapper::InputImageListParameter&>(*GetParameterByKey(key));
  if (list.Size() > mostFrames)
  {
    throw Error("-", key, " names ", list.Size(), " frames, and the limit is ", mostFrames,
                ". Cut the sequence into parts.");
  }
  ReadingOptions options = GetReadingOptions();
  options.isFrame = true;
  if (list.Size() == 1)
  {
    if (options.channel)
    {
      throw Error("-channel picks a band from each of several files, but the bands of a single file are its frames. "
                  "Leave it out.");
    }
    const Input stack = Open("-" + key, *list.GetNthElement(0), options, "", true);
    for (const BandDescription& band : stack.description.bands)
    {
      const BandDescription& first = stack.description.bands[0];
      if (band.gain != first.gain || band.offset != first.offset || AsStored(band.noData) != AsStored(first.noData))
      {
        throw Error("The bands differ in their scale, offset or no-data value. Make them "
                    "alike with gdal_translate -unscale, or give one file a frame.");
      }
    }
    Log(stack.radiometry.findings);
    return {Read<BandsImage>(stack)};
  }
  std::vector<Input> inputs;
  for (std::size_t index = 0; index < list.Size(); ++index)
  {
    const std::string name = Text("frame ", index + 1);
    inputs.push_back(Open(name, *list.GetNthElement(index), options, "In " + name + ": ", false));
    const Rect size = WholeImage(*inputs.back().image);
    if (const Rect first = WholeImage(*inputs[0].image); !(size == first))
    {
      throw Error("The frames differ in size: frame 1 has ", first.width, " x ", first.height, " pixels, and ", name,
                  " has ", size.width, " x ", size.height, ". Cut them to the same extent.");
    }
    if (const Radiometry& own = inputs.back().radiometry;
        !own.isGuess && own.format.scale != inputs[0].radiometry.format.scale)
    {
      Log({{Text("In ", name, ": ", own.findings.notes[0])}, {}});
    }
  }
  Log(inputs[0].radiometry.findings);
  AgreeOnScale(inputs);
  const std::vector<Rect> windows = OverlapOf(inputs);
  std::vector<const AnyImage*> frames(inputs.size());
  std::transform(inputs.begin(), inputs.end(), windows.begin(), frames.begin(),
                 [&](const Input& input, const Rect& window) { return Read<FloatImage>(input, window); });
  return frames;
}

} // namespace otb::sar
