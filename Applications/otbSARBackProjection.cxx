// SPDX-License-Identifier: Apache-2.0
#include "otbSARApplication.h"
#include "otbSARBackProjector.h"
#include "otbSARError.h"
#include "otbSARFilterRun.h"

#include <otbWrapperApplicationFactory.h>

namespace otb::sar
{

class SARBackProjection : public Application
{
public:
  using Self = SARBackProjection;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(SARBackProjection, Application);

private:
  using Filter = BackProjector;

  void DoInit() override
  {
    Help help;
    help.name = "SARBackProjection";
    help.summary = "Forms a complex image, frames or an along-track pair from a phase history (CPHD).";
    help.description =
        "Sums the echoes of all pulses at each pixel of level ground. The image is georeferenced and at baseband, with "
        "ground range along its rows and azimuth down its columns. A scatterer's peak has the amplitude of its "
        "samples.\n\n"
        "-frames cuts the aperture into frames on one grid, and -out2 takes a second channel on the same grid. The "
        "outputs record their resolution, times and geometry, so SARTemporalDetection, SARIMPDetection, "
        "SARSubapertures and SARResolvability need no options for them.";
    help.limitations = "There is no autofocus and no terrain. CPHD must be of version 1.0 or 1.1, in the frequency "
                       "domain, and not compressed. No real orbital or stripmap collection has been tried.";
    help.references = "SARTemporalDetection, SARIMPDetection, SARSimulation. Chen, Yang, Wang and Li, Journal of "
                      "Radars 11(6), 2022.";
    m_Options.Describe(help);

    m_Options.AddRequired(Wrapper::ParameterType_InputFilenameList, "in", "Phase history",
                          "A CPHD file; or the .mat files of one pass of AFRL's Gotcha, or their folder.");
    m_Outputs.AddRaster("out", "Image", "Complex, with a band for each frame. NaN where the echoes show nothing.",
                        Wrapper::ImagePixelType_cfloat);
    m_Outputs.AddRaster("out2", "Second image", "Of a pair: the same from the second channel.",
                        Wrapper::ImagePixelType_cfloat);
    m_Options.AddNumber("channel", "Channel", "auto",
                        "Its identifier, its number from 1, or its polarisation; for a pair, two as in 1:2. With auto "
                        "it is the first, and for a pair the first two.");
    m_Options.AddNumber(
        "frames", "Frames", "1",
        Text("How many parts of the aperture make a band each. From 1 to ", ImagingSettings::MaximumFrames, "."));
    m_Options.AddNumber("overlap", "Overlap", "0",
                        Text("The share of a frame's pulses that the next one has too. From 0 to ",
                             ImagingSettings::MaximumOverlap, "."));
    m_Options.AddChoices("weighting", "Weighting", "Of the band and the aperture.",
                         {{"auto", "Taylor for frames and pairs, where sidelobes would pass for movers, and else none"},
                          {"none", "None: the sharpest, with sidelobes of -13 dB"},
                          {"taylor", "Taylor: 1.3 times as wide, with sidelobes of -35 dB"},
                          {"hamming", "Hamming: 1.5 times as wide, with sidelobes of -43 dB"}});
    m_Options.AddNumber("spacing", "Spacing", "auto",
                        "Of the pixels, in metres; or in ground range and in azimuth, as in 0.5x10. With auto there "
                        "are 1.5 or 2 to a resolution cell.");
    m_Options.AddNumber("resolution", "Resolution", "auto",
                        "At 3 dB, in metres, given as -spacing is. A coarser one uses less of the band and the "
                        "aperture, and is quicker. With auto it is the finest.");
    m_Options.StartGroup("Ground");
    m_Options.AddNumber("size", "Size", "auto",
                        "In metres, given as -spacing is. With auto it covers the file's image area.");
    m_Options.AddNumber("lon", "Longitude", "auto", "Of the centre, in degrees. With auto it is the image area's.");
    m_Options.AddNumber("lat", "Latitude", "auto", "Of the centre, in degrees.");
    m_Options.AddNumber("east", "Shift to the east", "0", "Of the centre, in metres. In Gotcha's frame it is x.");
    m_Options.AddNumber("north", "Shift to the north", "0", "Of the centre, in metres. In Gotcha's frame it is y.");
    m_Options.AddNumber("height", "Height", "auto",
                        "Of the ground, in metres over the WGS 84 ellipsoid. With auto it is the file's.");
    m_Options.AddMemoryLimit();
    m_Options.SetExample({{"in", "echoes.cphd"}, {"weighting", "taylor"}, {"out", "image.tif"}});
  }

  ImagingSettings GetSettings() const
  {
    ImagingSettings settings;
    settings.frames = m_Options.GetInteger("frames", 1, ImagingSettings::MaximumFrames);
    settings.overlap = settings.frames > 1 ? m_Options.GetReal("overlap", 0, ImagingSettings::MaximumOverlap) : 0;
    settings.spacing = m_Options.GetOptionalPair("spacing", 1e-4, 1e4);
    settings.resolution = m_Options.GetOptionalPair("resolution", 1e-4, 1e4);
    settings.size = m_Options.GetOptionalPair("size", 1e-3, 2e6);
    const std::optional<double> lon = m_Options.GetOptionalReal("lon", -180, 360);
    const std::optional<double> lat = m_Options.GetOptionalReal("lat", -90, 90);
    if (lon.has_value() != lat.has_value())
    {
      throw Error("A centre needs both -lon and -lat. Give the two, or neither.");
    }
    settings.lonLat = lon && lat ? std::optional(Point{*lon, *lat}) : std::nullopt;
    settings.offset = {m_Options.GetReal("east", -1e6, 1e6), m_Options.GetReal("north", -1e6, 1e6)};
    settings.height = m_Options.GetOptionalReal("height", -1e4, 1e5);
    return settings;
  }

  Weighting GetWeighting(bool isForMovers)
  {
    const int choice = m_Options.GetChoice<int>("weighting");
    if (choice == 0 && isForMovers)
    {
      m_Log.Note("The weighting is Taylor's, which keeps the sidelobes of movers down.");
      return Weighting::Taylor;
    }
    return static_cast<Weighting>(std::max(choice - 1, 0));
  }

  /** That of -out, and that of -out2 if there is a pair. */
  std::vector<std::size_t> GetChannels(const PhaseHistory& history)
  {
    const std::string text = m_Options.GetText("channel");
    const bool writesPair = m_Outputs.Writes("out2");
    if (m_Options.IsAuto("channel") && writesPair && history.channels.size() < 2)
    {
      throw Error("The echoes have one channel. Leave out -out2.");
    }
    if (m_Options.IsAuto("channel"))
    {
      std::vector<std::size_t> channels{0, 1};
      channels.resize(writesPair ? 2 : 1);
      if (history.channels.size() > channels.size())
      {
        m_Log.Warn(Text("The channels are ", history.ListOfChannels(), ", and only the first",
                        writesPair ? " two are" : " is", " formed. Set -channel to choose."));
      }
      return channels;
    }
    const std::size_t colon = text.find(':');
    const bool isOne = std::any_of(history.channels.begin(), history.channels.end(),
                                   [&](const auto& channel) { return channel.identifier == text; });
    if (colon == std::string::npos || isOne)
    {
      return writesPair ? throw Error("-out2 needs a second channel. Give two, as in -channel 1:2.")
                        : std::vector{history.ChannelNamed(text)};
    }
    if (m_Outputs.WritesFiles() && !writesPair)
    {
      throw Error("-channel names two channels. Give -out2 for the second.");
    }
    const std::size_t first = history.ChannelNamed(text.substr(0, colon));
    const std::size_t second = history.ChannelNamed(text.substr(colon + 1));
    return first != second ? std::vector{first, second}
                           : throw Error("-channel names one channel twice. Give two, as in 1:2.");
  }

  /** Whole rows leave GDAL's cache a few at a time, so that they are not held twice. Compressed tiles must wait there.
   */
  static void WriteInParts(RasterWriter& writer, const AnyImage& image, const Rect& tile, FrameGroup group)
  {
    const bool flushes = tile.width == writer.Request().box.width && writer.Request().creationOptions.empty();
    const Index rows = flushes ? DivideRoundingUp(1 << 19, tile.width * group.count) : tile.height;
    for (Index y = tile.y; y < tile.Bottom(); y += rows)
    {
      writer.Write(image, Rect{tile.x, y, tile.width, rows}.Within(tile), group.first);
      if (flushes)
      {
        writer.Flush();
      }
    }
  }

  void Form(Filter& filter, RasterWriter& writer)
  {
    writer.Label("complex");
    writer.Record(filter.GetPlan().Record());
    TileCost cost = filter.GetTileCost();
    // The pulses take a fifth of the memory.
    cost.bytesPerPixel += DivideRoundingUp(cost.bytesPerPixel, 4);
    const std::vector<FrameGroup> groups = filter.GetPlan().GetApertures().Groups();
    const auto process = [&](const Rect& tile)
    {
      for (std::size_t group = 0; group < groups.size(); ++group)
      {
        filter.SetGroup(group);
        filter.UpdateOutputInformation();
        Pull(*filter.GetOutput(), tile);
        WriteInParts(writer, *filter.GetOutput(), tile, groups[group]);
      }
    };
    StreamTiles(Context(), writer.Request().box, cost, {&writer}, "Back-projecting", process, &filter);
    m_Log.Add(filter.GetSampleFindings());
    filter.ReleaseMemory();
    filter.SetGroup(std::nullopt);
    filter.UpdateOutputInformation();
  }

  void Run() override
  {
    ImagingSettings settings = GetSettings();
    const PhaseHistory history = OpenPhaseHistory(GetParameterStringList("in"));
    m_Log.Note(Text("The echoes are ", history.format, "."));
    const std::array<std::string, 2> keys{"out", "out2"};
    OutputFiles files(Context(), history.files);
    std::vector<Filter::Pointer> filters;
    std::vector<std::unique_ptr<RasterWriter>> writers;
    const std::vector<std::size_t> channels = GetChannels(history);
    settings.weighting = GetWeighting(settings.frames > 1 || channels.size() > 1);
    for (const std::size_t channel : channels)
    {
      const std::string& key = keys.at(filters.size());
      const Filter::Pointer filter = filters.emplace_back(Filter::New());
      settings.channel = channel;
      filter->SetReporter(nullptr);
      filter->SetEchoes(history, settings);
      filter->SetPulseMemory((Index{m_Options.GetMemoryLimit()} << 20) / 5);
      filter->UpdateOutputInformation();
      const ImagingPlan& plan = filter->GetPlan();
      if (key == "out")
      {
        m_Log.Add(plan.GetFindings());
      }
      else
      {
        m_Log.Add(CheckPair(filters[0]->GetPlan(), plan));
      }
      writers.push_back(files.OpenRaster(key, GroundModel(plan.Grid().GetGeoreferencing(), plan.Grid().Image()),
                                         *filter->GetOutput(), LeftOut, settings.frames));
      m_Outputs.Offer(key, *filter->GetOutput());
    }
    for (std::size_t index = 0; index < filters.size(); ++index)
    {
      if (writers[index])
      {
        Form(*filters[index], *writers[index]);
      }
      else
      {
        m_Log.Follow(*filters[index]);
      }
    }
    files.Commit();
  }
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARBackProjection)
