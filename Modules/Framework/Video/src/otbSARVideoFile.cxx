// SPDX-License-Identifier: Apache-2.0
#include "otbSARVideoFile.h"

#include "otbSARError.h"
#include "otbSARFrameStore.h"

#include <cpl_spawn.h>

namespace otb::sar
{
namespace
{

void RunFfmpeg(const std::string& video, const std::vector<std::string>& output)
{
  if (std::error_code missing; !std::filesystem::is_regular_file(video, missing))
  {
    throw Error("Cannot read ", video, ". Check that it names a file.");
  }
  // Local files only: a playlist could name any address. Frames are neither dropped nor repeated to even out the rate.
  std::vector<std::string> words{"env",  "ffmpeg", "-nostdin",      "-v",   "error", "-xerror", "-protocol_whitelist",
                                 "file", "-i",     "file:" + video, "-map", "0:v:0", "-vsync",  "passthrough"};
  words.insert(words.end(), output.begin(), output.end());
  CPLSpawnedProcess* process = CPLSpawnAsync(nullptr, ToStringList(words).List(), /*bCreateInputPipe=*/FALSE,
                                             /*bCreateOutputPipe=*/FALSE, /*bCreateErrorPipe=*/TRUE, nullptr);
  std::string complaint;
  for (char letter = 0; process != nullptr && CPLPipeRead(CPLSpawnAsyncGetErrorFileHandle(process), &letter, 1) != 0;)
  {
    complaint += letter;
  }
  const bool succeeded = process != nullptr && CPLSpawnAsyncFinish(process, TRUE, FALSE) == 0;
  complaint = complaint.substr(0, complaint.find('\n'));
  if (process == nullptr || complaint.rfind("env:", 0) == 0)
  {
    throw Error("A video needs the program ffmpeg. Install it, or give the frames as images.");
  }
  if (complaint.find("No space left") != std::string::npos)
  {
    ThrowFramesUnstored("no space is left");
  }
  // It complains of a file that ends early, and still succeeds.
  if (!succeeded || !complaint.empty())
  {
    throw Error("Cannot decode ", video, " (", complaint, "). Check that it is a whole video, and replace it if not.");
  }
}

} // namespace

bool IsVideoFile(const std::string& path)
{
  const CPLStringList extensions(CSLTokenizeString("avi flv gif m4v mkv mov mp4 mpeg mpg mts ogv ts webm wmv y4m"));
  return extensions.FindString(CPLGetExtension(path.c_str())) >= 0;
}

std::shared_ptr<GDALDataset> DecodeVideo(const std::string& path, Index mostFrames)
{
  const auto folder = FolderForFrames();
  const std::filesystem::path first = folder->Path() / "first.pgm";
  RunFfmpeg(path, {"-frames:v", "1", "-f", "image2pipe", "-c:v", "pgm", first});
  const GDALDatasetUniquePtr model = TryOpen(first, GDAL_OF_RASTER);
  if (!model)
  {
    throw Error(path, " has no frames. Give a video that has some.");
  }
  const GDALDataType type = model->GetRasterBand(1)->GetRasterDataType();
  const std::filesystem::path pixels = folder->Path() / "pixels";
  RunFfmpeg(path, {"-frames:v", Text(mostFrames + 1), "-f", "rawvideo", "-pix_fmt",
                   type == GDT_Byte ? "gray" : "gray16", pixels});
  const Index count = static_cast<Index>(std::filesystem::file_size(pixels)) /
                      (WholeDataset(*model).Area() * GDALGetDataTypeSizeBytes(type));
  if (count > mostFrames)
  {
    throw Error(path, " has more than ", mostFrames, " frames. Cut it into parts.");
  }
  return OpenRawFrames(folder, {model->GetRasterXSize(), model->GetRasterYSize()}, count, type);
}

} // namespace otb::sar
