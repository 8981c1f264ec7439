// SPDX-License-Identifier: Apache-2.0
#include "otbSARInputs.h"

#include "otbSARChannels.h"
#include "otbSARError.h"
#include "otbSARInputOptions.h"

#include <otbWrapperInputImageListParameter.h>

namespace otb::sar
{
namespace
{

UserMask OnFirstImage(const InputScene& scene)
{
  return scene.Images().empty() ? UserMask::Applied : UserMask::Skipped;
}

} // namespace

Inputs Inputs::At(const SwathChoice& swath) const
{
  Inputs inputs = *this;
  inputs.m_Swath = swath;
  return inputs;
}

ImageFile Inputs::OpenAndLog(const std::string& key, const std::string& prefix) const
{
  ImageFile file = OpenFile("-" + key, m_Options.GetParameter<Wrapper::InputImageParameter>(key),
                            m_Swath.value_or(GetSwath(m_Options)), prefix);
  Log(file.description.findings, prefix);
  return file;
}

void Inputs::Log(const Findings& findings, const std::string& prefix) const
{
  Findings prefixed;
  prefixed.Add(findings, prefix);
  m_Log.Add(prefixed);
}

std::vector<InputImage> Inputs::OpenEach(const std::vector<std::string>& keys) const
{
  std::vector<InputImage> inputs;
  for (const std::string& key : keys)
  {
    const ReadingOptions reading = GetReadingOptions(m_Options, inputs.size(), keys.size());
    const std::string prefix = keys.size() > 1 ? Text("-", key, ": ") : "";
    inputs.push_back(ChooseAndLog(key, OpenAndLog(key, prefix), reading, prefix));
  }
  return inputs;
}

InputImage Inputs::Open(const std::string& key) const
{
  return OpenEach({key})[0];
}

InputImage Inputs::OpenPowers(const std::string& key) const
{
  ReadingOptions reading = GetReadingOptions(m_Options);
  if (reading.scale)
  {
    throw Error("-inscale is for SAR images. Leave it out.");
  }
  // Decibels are the one scale whose values may have any sign.
  reading.scale = PixelScale::Decibel;
  InputImage input = ChooseReading("-" + key, OpenAndLog(key, ""), reading);
  input.radiometry.mayHaveBorderNoise = false;
  PixelFormat& format = input.radiometry.format;
  format.scale = PixelScale::Intensity;
  format.gain = static_cast<float>(input.Band().gain);
  format.fillIsNoData = false;
  format.floor.reset();
  return input;
}

InputScene Inputs::ReadAmplitudes(const std::string& key) const
{
  return SceneOfPolarisations({Open(key)});
}

InputImage Inputs::ChooseAndLog(const std::string& key, const ImageFile& file, const ReadingOptions& reading,
                                const std::string& prefix) const
{
  InputImage input = ChooseReading("-" + key, file, reading, prefix);
  Log(input.radiometry.findings, prefix);
  return input;
}

std::vector<InputImage> Inputs::OpenTwoBands(const std::string& key, const ImageFile& file, bool needsBoth) const
{
  const std::vector<int> channels = ChannelsOf(file.description.bands);
  if (const ReadingOptions reading = GetReadingOptions(m_Options, 0, 2);
      file.product && channels.size() == 1 && !needsBoth && !reading.ChoosesBand())
  {
    m_Log.Warn(
        Text("The product has ", ListOfBands(file.description.bands), ", so there is nothing to combine it with."));
    return {ChooseAndLog(key, file, GetReadingOptions(m_Options))};
  }
  std::vector<InputImage> inputs;
  for (const int index : {0, 1})
  {
    ReadingOptions reading = GetReadingOptions(m_Options, index, 2);
    reading.isOneOfTwo = true;
    if (!reading.ChoosesBand())
    {
      const bool isUnlabelledIq = reading.scale == PixelScale::Complex && !file.description.bands[0].isComplex;
      reading.channel = 1 + (isUnlabelledIq ? 2 * index : (channels.size() > 1 ? channels[index] : index));
    }
    const std::string name = Text("Polarisation ", index + 1);
    inputs.push_back(ChooseRadiometryOf(name, file, reading, name + ": "));
    Log(inputs.back().radiometry.findings, name + ": ");
  }
  ThreadsOf(*AmplitudeImageFilter::New())
      .ForEach(2, [&](Index index) { OpenBandFile(inputs[index], inputs[index].name + ": "); });
  const std::string choice =
      Text("The image has ", ListOfBands(file.description.bands), ", of which ", inputs[0].radiometry.band + 1, " and ",
           inputs[1].radiometry.band + 1, " are combined.");
  const bool leavesOne = channels.back() >= inputs[1].radiometry.band +
                                                (inputs[1].Band().isComplex ? 1 : inputs[1].radiometry.format.Parts());
  m_Log.Add(leavesOne && m_Options.IsAuto("channel") ? Findings{{}, {choice + " Set -channel to choose, as in HH:HV."}}
                                                     : Findings{{choice}, {}});
  return inputs;
}

InputScene Inputs::ReadPolarisations(const std::string& first, const std::string& second, bool needsBoth) const
{
  const bool hasSecond = m_Options.IsGiven(second);
  const std::vector<InputImage> inputs =
      hasSecond ? OpenEach({first, second}) : OpenTwoBands(first, OpenAndLog(first, ""), needsBoth);
  if (inputs.size() == 2 && inputs[0].radiometry.band == inputs[1].radiometry.band &&
      (!hasSecond || m_Options.GetString(first) == m_Options.GetString(second)))
  {
    throw Error("Both polarisations are the same band. Give two, as in -channel 1:2.");
  }
  return SceneOfPolarisations(inputs);
}

InputScene Inputs::ReadAllPolarisations(const std::string& first, const std::string& second) const
{
  if (m_Options.IsGiven(second) || m_Options.GetText("channel").find(':') != std::string::npos)
  {
    return ReadPolarisations(first, second, /*needsBoth=*/false);
  }
  const ImageFile file = OpenAndLog(first, "");
  const std::vector<BandDescription>& bands = file.description.bands;
  const std::vector<int> channels = ChannelsOf(bands);
  const ReadingOptions reading = GetReadingOptions(m_Options);
  // Bands without labels may be I and Q, or the colours of a picture.
  const auto arePolarisations = [&]
  {
    return !PolarisationIn(bands[channels[1]].label).empty() ||
           (channels.size() == 2 &&
            (bands[0].isComplex || ChooseReading("-" + first, file, reading).radiometry.format.Parts() == 1));
  };
  return SceneOfPolarisations(!reading.ChoosesBand() && channels.size() > 1 && arePolarisations()
                                  ? OpenTwoBands(first, file, /*needsBoth=*/false)
                                  : std::vector{ChooseAndLog(first, file, GetReadingOptions(m_Options))});
}

InputScene Inputs::SceneOfPolarisations(const std::vector<InputImage>& inputs) const
{
  if (inputs.size() > 1)
  {
    RequireOneGrid(inputs);
  }
  InputScene scene(m_Options, m_Log, inputs[0], inputs[0].Whole());
  for (const InputImage& input : inputs)
  {
    // Each polarisation has a detector of its own, so each needs the mask.
    scene.Add<FloatImage>(input, input.Whole(), UserMask::Applied);
  }
  return scene;
}

InputScene Inputs::ReadPasses(const std::string& reference, const std::string& further, const std::string& test,
                              bool registers) const
{
  std::vector<InputImage> inputs;
  const auto add = [&](const std::string& key, const ImageFile& file, std::size_t side)
  {
    ReadingOptions reading = GetReadingOptions(m_Options, side, 2);
    reading.zerosMayBeDark = true;
    inputs.push_back(ChooseAndLog(key, file, reading, Text("-", key, ": ")));
  };
  add(reference, OpenAndLog(reference, Text("-", reference, ": ")), 0);
  auto& list = m_Options.GetParameter<Wrapper::InputImageListParameter>(further);
  for (std::size_t index = 0; m_Options.IsGiven(further) && index < list.Size(); ++index)
  {
    const std::string key = Text(further, " ", index + 1);
    const ImageFile file = OpenFile("-" + key, *list.GetNthElement(index), GetSwath(m_Options), Text("-", key, ": "));
    Log(file.description.findings, Text("-", key, ": "));
    add(key, file, 0);
  }
  add(test, OpenAndLog(test, Text("-", test, ": ")), 1);
  return SceneOfCompared(std::move(inputs), registers);
}

InputScene Inputs::SceneOfCompared(std::vector<InputImage> inputs, bool registers) const
{
  m_Log.Add(AgreeOnScale(inputs));
  if (const std::string first = PolarisationIn(inputs[0].Band().label),
      last = PolarisationIn(inputs.back().Band().label);
      !first.empty() && !last.empty() && first != last)
  {
    m_Log.Warn(Text(inputs[0].name, " is ", first, " and ", inputs.back().name, " is ", last,
                    ", which differ even where nothing has changed. Give one polarisation with -channel."));
  }
  std::vector<Rect> windows(inputs.size());
  std::transform(inputs.begin(), inputs.end(), windows.begin(), std::mem_fn(&InputImage::Whole));
  try
  {
    windows = registers ? windows : OverlapOf(inputs);
  }
  catch (const Error& error)
  {
    throw Error("Without -register true, the images must share their pixels. ", error.ForApplication());
  }
  if (!registers && !(windows[0] == OverlapOf({inputs.front(), inputs.back()})[0]))
  {
    throw Error("A further reference lacks a part of the ground that the pair shows, which would go untested. Leave it "
                "out, or set -register true.");
  }
  InputScene scene(m_Options, m_Log, inputs[0], windows[0]);
  for (std::size_t index = 0; index < inputs.size(); ++index)
  {
    const Rect& window = windows[index];
    if (!(window == inputs[index].Whole()))
    {
      m_Log.Note(Text("The images overlap in ", window.width, " x ", window.height, " pixels, from column ", window.x,
                      " and row ", window.y, " of ", inputs[index].name, ". The outputs cover that part."));
    }
    scene.Add<FloatImage>(inputs[index], window, OnFirstImage(scene));
  }
  for (std::size_t index = 1; registers && index < inputs.size(); ++index)
  {
    scene.Register(index, m_Options);
  }
  return scene;
}

InputScene Inputs::ReadComplex(const std::vector<std::string>& keys) const
{
  return SceneOfComplex(OpenEach(keys));
}

InputScene Inputs::ReadDeramped(const std::string& key) const
{
  InputImage input = Open(key);
  if (input.product && !input.product->ramps.empty())
  {
    input.ramp = input.product->ramps.at(input.radiometry.band);
    m_Log.Note("The bursts are deramped as the annotation describes, which brings the Doppler centroid to about 0.");
  }
  return SceneOfComplex({input});
}

InputScene Inputs::SceneOfComplex(const std::vector<InputImage>& inputs) const
{
  RequireOneGrid(inputs);
  for (const InputImage& input : inputs)
  {
    if (input.radiometry.format.scale != PixelScale::Complex)
    {
      throw Error(input.name, " is real-valued, so it has no phase. Give a single-look complex image: a complex band, "
                              "or I and Q bands with -inscale iq.");
    }
  }
  InputScene scene(m_Options, m_Log, inputs[0], inputs[0].Whole());
  for (const InputImage& input : inputs)
  {
    scene.Add<ComplexImage>(input, input.Whole(), OnFirstImage(scene));
  }
  return scene;
}

} // namespace otb::sar
